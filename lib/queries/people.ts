import type { UseQueryResult } from "@tanstack/react-query";
import type { Membership } from "@/lib/domain/schemas/groups";
import type { ListedUser, User, UsersQuery } from "@/lib/domain/schemas/users";
import { useDocument, useList, type List } from "./use-list";

export function useUsers(query: UsersQuery | null): List<ListedUser> {
  return useList("/api/users", query);
}

/** By id or email. */
export function useUser(user: number | string | null): UseQueryResult<User> {
  return useDocument(user === null || user === "" ? null : `/api/users/${encodeURIComponent(user)}`);
}

export function useUserGroups(userId: number, q?: string): List<Membership> {
  return useList(`/api/users/${userId}/groups`, { q });
}
