/** A list that arrives a page at a time. Tables, feeds and pickers all read this shape. */
export interface ListSource<Row> {
  items: readonly Row[];
  /** The exact number of rows, loaded or not. */
  total: number;
  status: "loading" | "error" | "ready";
  error?: string;
  hasMore: boolean;
  /** May be called again while a page is on its way. */
  loadMore: () => void;
  retry: () => void;
  /** The rows are those of the previous filter, and new ones are on their way. */
  refreshing?: boolean;
}

/** A source over rows that are all at hand. */
export function staticSource<Row>(items: readonly Row[]): ListSource<Row> {
  return { items, total: items.length, status: "ready", hasMore: false, loadMore: () => {}, retry: () => {} };
}
