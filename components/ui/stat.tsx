import Link from "next/link";
import type { ReactNode } from "react";
import { formatNumber } from "./format";

const BOX = "block min-w-0 rounded-lg border bg-surface px-4 py-3 shadow-card";

interface StatProps {
  label: string;
  value: ReactNode;
  hint?: ReactNode;
  href?: string;
}

export function Stat({ label, value, hint, href }: StatProps): ReactNode {
  const content = (
    <>
      <div className="text-[13px] text-muted">{label}</div>
      <div className="mt-0.5 text-2xl font-semibold tracking-tight tabular-nums">
        {typeof value === "number" ? formatNumber(value) : value}
      </div>
      {hint && <div className="mt-0.5 text-xs text-muted">{hint}</div>}
    </>
  );
  if (!href) return <div className={BOX}>{content}</div>;
  return (
    <Link href={href} className={`${BOX} hover:border-control`}>
      {content}
    </Link>
  );
}
