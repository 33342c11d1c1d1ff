import type { UseQueryResult } from "@tanstack/react-query";
import type { Change, ChangeRow, HistoryQuery } from "@/lib/domain/schemas/history";
import { useDocument, useList, type List } from "./use-list";

export function useHistory(query: HistoryQuery): List<Change> {
  return useList("/api/changes", { limit: 30, ...query });
}

export function useChange(changeId: string): UseQueryResult<Change> {
  return useDocument(`/api/changes/${encodeURIComponent(changeId)}`);
}

export function useChangeRows(changeId: number): List<ChangeRow> {
  return useList(`/api/changes/${changeId}/rows`, {});
}
