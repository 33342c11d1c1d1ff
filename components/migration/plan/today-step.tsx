"use client";

import { useState, type ReactNode } from "react";
import { useViewer } from "@/components/app/viewer";
import { Button } from "@/components/ui/button";
import { Callout } from "@/components/ui/callout";
import { plural } from "@/components/ui/format";
import { admittedRoles, hasUnresolved, roleGuards } from "@/lib/domain/endpoints/guard";
import type { Endpoint } from "@/lib/domain/schemas/endpoints";
import { EndpointDialog } from "../endpoint-dialog";
import { EndpointLabel, endpointText, Guards, placeOf, StageBadge } from "../labels";
import { Halves, Rows } from "./rows";
import { Step } from "./step";

function remarkOn({ guards, stage, plan }: Endpoint): string | null {
  if (stage === "migrated") return plan && `Replaced the roles ${plan.roles.join(", ")}`;
  if (guards.length === 0) return "Open to everyone, so every role would get the grant";
  return roleGuards(guards).length > 1 ? `Together they admit ${admittedRoles(guards).join(", ") || "nobody"}` : null;
}

export function TodayStep({ endpoints }: { endpoints: Endpoint[] }): ReactNode {
  const { admin } = useViewer().rights;
  const [editing, setEditing] = useState<Endpoint>();
  const unresolved = endpoints.filter(({ guards }) => hasUnresolved(guards)).length;
  return (
    <Step
      number={1}
      title="See who has access"
      description="The guards that your backend has today."
      done={unresolved === 0}
    >
      <Rows label="Guards today" items={endpoints}>
        {(endpoint) => (
          <Halves>
            <>
              <EndpointLabel endpoint={endpoint} /> {endpoints.length > 1 && <StageBadge endpoint={endpoint} />}
              <p className="text-xs wrap-anywhere text-muted">{placeOf(endpoint)}</p>
            </>
            <div className="flex items-start justify-between gap-2">
              <div className="min-w-0">
                <Guards guards={endpoint.guards} />
                <p className="text-xs text-muted">{remarkOn(endpoint)}</p>
              </div>
              {admin && (
                <Button
                  size="sm"
                  variant="ghost"
                  className="-my-1"
                  aria-label={`Edit the guards of ${endpointText(endpoint)}`}
                  onClick={() => setEditing(endpoint)}
                >
                  Edit
                </Button>
              )}
            </div>
          </Halves>
        )}
      </Rows>
      {unresolved > 0 && (
        <Callout
          tone="warning"
          title={`${plural(unresolved, "endpoint has", "endpoints have")} a guard that the scan could not read`}
        >
          There is no telling who has access, so it is left out of the plan. Enter its guards by hand, or simplify the
          code and scan again.
        </Callout>
      )}
      {editing && <EndpointDialog endpoint={editing} onClose={() => setEditing(undefined)} />}
    </Step>
  );
}
