import Link from "next/link";
import type { ReactNode } from "react";
import { formatNumber } from "./format";

interface TabsProps {
  label: string;
  tabs: readonly { label: string; href: string; active: boolean; count?: number }[];
}

/** Links rather than buttons, so that each tab has an address. */
export function Tabs({ label, tabs }: TabsProps): ReactNode {
  return (
    <nav aria-label={label} className="flex gap-1 overflow-x-auto shadow-[inset_0_-1px_var(--line)]">
      {tabs.map((tab) => (
        <Link
          key={tab.href}
          href={tab.href}
          scroll={false}
          aria-current={tab.active ? "page" : undefined}
          className="flex h-9 shrink-0 items-center gap-1.5 rounded-t-md border-b-2 border-transparent px-2.5 font-medium text-muted -outline-offset-2 hover:text-ink aria-[current]:border-accent aria-[current]:text-ink"
        >
          {tab.label}{" "}
          {tab.count !== undefined && (
            <span className="rounded-full bg-hover px-1.5 text-xs leading-5 tabular-nums">
              {formatNumber(tab.count)}
            </span>
          )}
        </Link>
      ))}
    </nav>
  );
}
