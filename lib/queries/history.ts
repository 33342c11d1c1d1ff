import type { UseQueryResult } from "@tanstack/react-query";
import type { Change, ChangeRow, HistoryQuery } from "@/lib/domain/schemas/history";
import { useDocument, useList, type List } from "./use-list";

export function useHistory(query: HistoryQuery): List<Change> {
  return useList("/api/changes", { limit: 30, ...query });
}

export function useChange(changeId: string | null): UseQueryResult<Change> {
  return useDocument(changeId === null ? null : `/api/changes/${encodeURIComponent(changeId)}`);
}

export function useChangeRows(changeId: number): List<ChangeRow> {
  return useList(`/api/changes/${changeId}/rows`, {});
}
