"use client";

import clsx from "clsx";
import type { ReactNode } from "react";
import { useFirst } from "@/components/changes/impact-side";

const FIRST_ROWS = 8;

type Props<Item> = {
  label: string;
  items: Item[];
  /** A coloured strip above the rows. */
  heading?: { content: ReactNode; className: string };
  children: (item: Item) => ReactNode;
};

/** A box of rows that shows the first few, since a selection can hold hundreds. */
export function Rows<Item>({ label, items, heading, children }: Props<Item>): ReactNode {
  const [shown, more] = useFirst(items, FIRST_ROWS);
  if (items.length === 0) return null;
  return (
    <div role="group" aria-label={label} className="overflow-clip rounded-lg border bg-surface shadow-card">
      {heading && (
        <h3 className={clsx("flex items-center gap-2 border-b px-3 py-2 font-medium", heading.className)}>
          {heading.content}
        </h3>
      )}
      <ul className="divide-y *:px-3 *:py-2.5">
        {shown.map((item, index) => (
          <li key={index}>{children(item)}</li>
        ))}
        {more && <li className="text-[13px]">{more}</li>}
      </ul>
    </div>
  );
}

/** Two halves of a row, one above the other on a phone. */
export function Halves({ children: [first, second] }: { children: [ReactNode, ReactNode] }): ReactNode {
  return (
    <div className="grid grid-cols-1 gap-x-4 gap-y-1 sm:grid-cols-2">
      <div className="min-w-0">{first}</div>
      <div className="min-w-0">{second}</div>
    </div>
  );
}
