import type { UseQueryResult } from "@tanstack/react-query";
import { keepPreviousData, skipToken, useQuery } from "@tanstack/react-query";
import type { Matches } from "@/lib/domain/schemas/search";
import { withQuery } from "@/lib/domain/urls";
import { getJson } from "./http";

/** The empty text waits. The matches before stay on screen until the next ones arrive. */
export function useSearch(q: string): UseQueryResult<Matches> {
  const url = withQuery("/api/search", { q });
  return useQuery({
    queryKey: [url],
    queryFn: q ? ({ signal }) => getJson<Matches>(url, signal) : skipToken,
    placeholderData: q ? keepPreviousData : undefined,
  });
}
