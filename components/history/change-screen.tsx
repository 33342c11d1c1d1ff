"use client";

import type { ReactNode } from "react";
import { Card } from "@/components/ui/card";
import { Page, PageHeader } from "@/components/ui/page";
import { Time } from "@/components/ui/time";
import { VirtualList } from "@/components/ui/virtual-list";
import { describeCounts } from "@/lib/domain/history/sentences";
import type { Change } from "@/lib/domain/schemas/history";
import { useChange, useChangeRows } from "@/lib/queries/history";
import { ChangeFacts, UndoButton } from "./change-entry";
import { Sentence } from "./sentence";
import { Unloaded } from "./unloaded";

const HISTORY = { label: "History", href: "/history" };

function Entry({ change }: { change: Change }): ReactNode {
  return (
    <Page narrow>
      <PageHeader
        title={`Change ${change.change_id}`}
        breadcrumb={[HISTORY]}
        description={<Time value={change.at} format="exact" />}
        actions={<UndoButton change={change} size="md" />}
      />
      <Card>
        <div className="space-y-2">
          <p className="text-base font-medium">{describeCounts(change.counts)}</p>
          {change.note && <p className="whitespace-pre-wrap">Note: {change.note}</p>}
          <ChangeFacts change={change} alone />
        </div>
      </Card>
      <VirtualList
        label="Rows"
        noun={["row"]}
        source={useChangeRows(change.change_id)}
        rowKey={(row) => row.row_id}
        rowHeight={45}
        renderRow={(row) => <Sentence row={row} source={change.source} />}
      />
    </Page>
  );
}

export function ChangeScreen({ id }: { id: string }): ReactNode {
  const query = useChange(id);
  if (query.data) return <Entry change={query.data} />;
  return (
    <Unloaded query={query} title="Change" parent={HISTORY} ifMissing={{ ...HISTORY, label: "See every change" }} />
  );
}
