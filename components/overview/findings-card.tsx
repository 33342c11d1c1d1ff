"use client";

import { Check, ChevronRight } from "lucide-react";
import Link from "next/link";
import type { ReactNode } from "react";
import { Badge } from "@/components/ui/badge";
import { Card } from "@/components/ui/card";
import { plural } from "@/components/ui/format";
import { Skeleton } from "@/components/ui/states";
import { FINDING_KINDS, type FindingKind } from "@/lib/domain/schemas/overview";
import { useFinding } from "@/lib/queries/overview";
import { FINDING_TEXT } from "./finding-text";

/** Every finding keeps its line, so that nothing moves under the pointer as the counts arrive. */
function FindingLine({ kind }: { kind: FindingKind }): ReactNode {
  const { status, total } = useFinding({ kind, limit: 1 });
  const { title, icon: Icon, problem, noun } = FINDING_TEXT[kind];
  const clear = status === "ready" && total === 0;
  return (
    <li>
      <Link
        href={`/findings/${kind}`}
        prefetch={false}
        className="flex min-h-14 items-center gap-3 px-4 py-2 -outline-offset-2 hover:bg-subtle"
      >
        <Icon className="text-muted" />
        <span className="min-w-0 flex-1">
          <span className={clear ? "block text-muted" : "block font-medium"}>{title}</span>
          {!clear && <span className="block text-xs text-muted max-sm:hidden">{problem}</span>}
        </span>
        {status === "loading" && <Skeleton className="h-5 w-16" />}
        {status === "error" && <Badge tone="danger">Not loaded</Badge>}
        {clear && <Badge icon={<Check />}>None</Badge>}
        {status === "ready" && total > 0 && <Badge tone="warning">{plural(total, ...noun)}</Badge>}
        <ChevronRight className="text-muted" />
      </Link>
    </li>
  );
}

export function FindingsCard(): ReactNode {
  return (
    <Card flush title="Findings" description="Grants and memberships that deserve a second look.">
      <ul className="divide-y">
        {FINDING_KINDS.map((kind) => (
          <FindingLine key={kind} kind={kind} />
        ))}
      </ul>
    </Card>
  );
}
