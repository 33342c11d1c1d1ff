import { skipToken, useQuery, type UseQueryResult } from "@tanstack/react-query";
import { checkRequestAction, migrateEndpointsAction } from "@/lib/actions/endpoints";
import { LIMITS } from "@/lib/domain/limits";
import type { Changed } from "@/lib/domain/schemas/changes";
import type {
  Endpoint,
  EndpointsQuery,
  Migration,
  Progress,
  RequestQuestion,
  RequestVerdict,
  Selection,
  ShimHeading,
  ShimUser,
  SuggestedEndpoint,
} from "@/lib/domain/schemas/endpoints";
import type { Group } from "@/lib/domain/schemas/groups";
import { unwrap } from "./http";
import { useDocument, useList, type List } from "./use-list";

/** In large pages, so that ticking the header selects a whole backend. */
export function useEndpoints(query: EndpointsQuery): List<Endpoint> {
  return useList("/api/endpoints", { ...query, limit: LIMITS.pageSize });
}

export function useSuggestedEndpoints(ids: string): List<SuggestedEndpoint> {
  return useList("/api/endpoints/suggestions", ids ? { ids, limit: LIMITS.pageSize } : null);
}

export function useMigrationProgress(): UseQueryResult<Progress> {
  return useDocument("/api/endpoints/progress");
}

export function useRoleGroups(): List<Group> {
  return useList("/api/role-groups", {});
}

export function useShimReport(q: string): List<ShimUser, ShimHeading> {
  return useList("/api/shim", { q });
}

/** A dry run of the selection. Null waits. */
export function useMigrationPreview(selection: Selection | null): UseQueryResult<Changed<Migration>> {
  return useQuery({
    queryKey: ["migration", selection],
    queryFn: selection ? () => unwrap(migrateEndpointsAction(selection, { dry_run: true })) : skipToken,
    gcTime: 0,
    // A report must not change under the reader: applying says so if it no longer holds.
    refetchOnWindowFocus: false,
  });
}

export function useRequestVerdict(question: RequestQuestion | null): UseQueryResult<RequestVerdict> {
  return useQuery({
    queryKey: ["request", question],
    queryFn: question ? () => unwrap(checkRequestAction(question)) : skipToken,
    gcTime: 0,
  });
}
