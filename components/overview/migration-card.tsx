"use client";

import type { ReactNode } from "react";
import { ButtonLink } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { formatNumber, plural } from "@/components/ui/format";
import { ProgressBar } from "@/components/ui/progress-bar";
import type { Progress } from "@/lib/domain/schemas/endpoints";
import { useMigrationProgress } from "@/lib/queries/endpoints";
import { Loaded } from "./loaded";

function Standing({ total, migrated, seeded, legacy }: Progress): ReactNode {
  if (total === 0) {
    return (
      <p className="px-4 py-6 text-center text-muted">
        No endpoints yet. List your backend's, to move them from roles to permissions.
      </p>
    );
  }
  return (
    <div className="space-y-2.5 p-4">
      <p>
        <span className="text-2xl font-semibold tracking-tight tabular-nums">{formatNumber(migrated)}</span> of{" "}
        {plural(total, "endpoint")} migrated
      </p>
      <ProgressBar label="Endpoints migrated" value={migrated} underway={seeded} max={total} />
      <p className="text-[13px] text-muted">
        {formatNumber(seeded)} seeded, {formatNumber(legacy)} legacy
      </p>
    </div>
  );
}

export function MigrationCard(): ReactNode {
  const progress = useMigrationProgress();
  return (
    <Card
      flush
      title="Migration"
      description="From role guards to permissions."
      actions={
        <ButtonLink size="sm" href="/migration">
          See endpoints
        </ButtonLink>
      }
    >
      <Loaded query={progress} rows={2}>
        {(counts) => <Standing {...counts} />}
      </Loaded>
    </Card>
  );
}
