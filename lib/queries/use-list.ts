import { keepPreviousData, skipToken, useInfiniteQuery, useQuery, type UseQueryResult } from "@tanstack/react-query";
import { useMemo } from "react";
import type { Page } from "@/lib/domain/schemas/page";
import { withQuery, type UrlParams } from "@/lib/domain/urls";
import { getJson } from "./http";

/** A list that loads page by page, in the shape that tables and pickers take. */
export type List<Item, Heading = unknown> = {
  items: Item[];
  total: number;
  /** What the route answers beside its items. */
  heading: Heading | undefined;
  status: "loading" | "error" | "ready";
  error?: string;
  hasMore: boolean;
  loadMore: () => void;
  retry: () => void;
  refreshing: boolean;
};

type Timing = { enabled?: boolean; refetchOnWindowFocus?: boolean };

/** Null `params` waits. While only the search `q` changes, the rows before stay on screen; other rows could mislead. */
export function useList<Item, Heading = unknown>(
  path: string,
  params: UrlParams | null,
  { enabled = true, ...timing }: Timing = {},
): List<Item, Heading> {
  const { q, ...subject } = params ?? {};
  const url = withQuery(path, subject);
  const query = useInfiniteQuery({
    queryKey: [url, q ?? ""],
    queryFn: ({ pageParam, signal }) =>
      getJson<Page<Item> & Heading>(withQuery(path, { ...params, cursor: pageParam }), signal),
    ...timing,
    enabled: enabled && params !== null,
    initialPageParam: "",
    getNextPageParam: (page) => page.next_cursor,
    placeholderData: (previous, previousQuery) =>
      previousQuery?.queryKey[0] === url ? keepPreviousData(previous) : undefined,
  });
  const pages = query.data?.pages;
  const items = useMemo(() => pages?.flatMap((page) => page.items) ?? [], [pages]);
  return {
    items,
    total: pages?.at(-1)?.total ?? 0,
    heading: pages?.[0],
    status: query.isError ? "error" : query.isPending ? "loading" : "ready",
    error: query.error?.message,
    hasMore: query.hasNextPage,
    loadMore: () => void query.fetchNextPage({ cancelRefetch: false }),
    retry: () => void query.refetch(),
    refreshing: query.isPlaceholderData,
  };
}

/** One JSON document. A null `url` waits. */
export function useDocument<Data>(url: string | null): UseQueryResult<Data> {
  return useQuery({ queryKey: [url], queryFn: url === null ? skipToken : ({ signal }) => getJson<Data>(url, signal) });
}
