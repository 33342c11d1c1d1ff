import { skipToken, useQuery, type UseQueryResult } from "@tanstack/react-query";
import { editAccessAction } from "@/lib/actions/changes";
import type { Impact } from "@/lib/domain/schemas/changes";
import type { Edits } from "@/lib/domain/schemas/edits";
import type { Group, Member } from "@/lib/domain/schemas/groups";
import type { GrantsByType, GridHeading, GridQuery, GridRow } from "@/lib/domain/schemas/matrix";
import type { SearchQuery } from "@/lib/domain/schemas/page";
import { unwrap } from "./http";
import { useDocument, useList, type List } from "./use-list";

const EDITING_PAUSE_MS = 300;

export function useGroups(query: SearchQuery | null): List<Group> {
  return useList("/api/groups", query);
}

export function useGroup(groupId: number | null): UseQueryResult<Group> {
  return useDocument(groupId === null ? null : `/api/groups/${groupId}`);
}

export function useMembers(groupId: number, q?: string): List<Member> {
  return useList(`/api/groups/${groupId}/members`, { q });
}

export function useGroupGrid(groupId: number, query: GridQuery | null): List<GridRow, GridHeading> {
  return useList(`/api/groups/${groupId}/grid`, query);
}

export function useGrantsByType(groupId: number): UseQueryResult<{ types: GrantsByType[] }> {
  return useDocument(`/api/groups/${groupId}/types`);
}

async function impactAfterPause(edits: Edits, signal: AbortSignal): Promise<Impact> {
  await new Promise((resolve) => setTimeout(resolve, EDITING_PAUSE_MS));
  signal.throwIfAborted();
  return (await unwrap(editAccessAction(edits, { dry_run: true }))).impact!;
}

/** What unsaved edits would do, asked once the editing pauses. */
export function useImpactOf(edits: Edits | null): UseQueryResult<Impact> {
  return useQuery({
    queryKey: ["impact", edits],
    queryFn: edits ? ({ signal }) => impactAfterPause(edits, signal) : skipToken,
    staleTime: "static",
    gcTime: 0,
  });
}
