import type { UseQueryResult } from "@tanstack/react-query";
import type { Group, Member } from "@/lib/domain/schemas/groups";
import type { GrantsByType, GridHeading, GridQuery, GridRow } from "@/lib/domain/schemas/matrix";
import type { SearchQuery } from "@/lib/domain/schemas/page";
import { useDocument, useList, type List } from "./use-list";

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
