import { skipToken, useQuery, type UseQueryResult } from "@tanstack/react-query";
import { checkAccessAction } from "@/lib/actions/check";
import { checkRoleAction } from "@/lib/actions/role-check";
import type {
  AllowedUser,
  Bypass,
  CompareQuery,
  HeldAccess,
  Question,
  RoleQuestion,
  UserPermissionsQuery,
  WhoCanQuery,
} from "@/lib/domain/schemas/decisions";
import type { Explanation } from "@/lib/domain/schemas/explanation";
import type { User } from "@/lib/domain/schemas/users";
import { unwrap } from "./http";
import { useList, type List } from "./use-list";

export function useExplanation(question: Question | null): UseQueryResult<Explanation> {
  return useQuery({
    queryKey: ["check", question],
    queryFn: question ? () => unwrap(checkAccessAction(question)) : skipToken,
    // A remembered verdict must never show, even for the moment that a fresh one takes.
    gcTime: 0,
  });
}

export function useRoleCheck(question: RoleQuestion): UseQueryResult<{ allowed: boolean }> {
  return useQuery({ queryKey: ["role", question], queryFn: () => unwrap(checkRoleAction(question)), gcTime: 0 });
}

export function useWhoCan(query: WhoCanQuery | null): List<AllowedUser> {
  return useList("/api/who-can", query);
}

export function useUserPermissions(
  userId: number,
  query: UserPermissionsQuery | null,
): List<HeldAccess, { bypass: Bypass; user: User }> {
  return useList(`/api/users/${userId}/permissions`, query);
}

export function useAccessOnlyOf(query: CompareQuery | null): List<HeldAccess, { bypass: Bypass }> {
  return useList("/api/compare", query);
}
