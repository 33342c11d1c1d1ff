"use client";

import type { UseQueryResult } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { useViewer } from "@/components/app/viewer";
import { Button } from "@/components/ui/button";
import { Callout } from "@/components/ui/callout";
import { Card } from "@/components/ui/card";
import { Code } from "@/components/ui/code";
import { SkeletonRows } from "@/components/ui/states";
import type { Changed } from "@/lib/domain/schemas/changes";
import type { Migration, Selection } from "@/lib/domain/schemas/endpoints";
import { ApplyForm } from "./apply-form";
import { ParityReport } from "./parity-report";
import { SeededGrants } from "./seeded-grants";
import { Step } from "./step";

type Props = { selection: Selection | null; preview: UseQueryResult<Changed<Migration>>; done: boolean };

function Report({ preview }: Pick<Props, "preview">): ReactNode {
  if (preview.error) {
    return (
      <Callout
        tone="danger"
        title="This plan cannot be applied"
        action={<Button onClick={() => void preview.refetch()}>Try again</Button>}
      >
        {preview.error.message}
      </Callout>
    );
  }
  if (!preview.data) {
    return (
      <Card flush>
        <SkeletonRows rows={4} />
      </Card>
    );
  }
  const { grants, parity, endpoints } = preview.data;
  return (
    <>
      <SeededGrants grants={grants} />
      <ParityReport parity={parity} several={endpoints.length > 1} />
    </>
  );
}

export function SeedStep({ selection, preview, done }: Props): ReactNode {
  const { admin } = useViewer().rights;
  const description = (
    <>
      Grants come first, so that nobody is locked out by the swap. Each role has a group that follows it: admins get{" "}
      <Code>org.admin</Code>, and the others the chosen string. It is one entry in the history, which you can undo.
    </>
  );
  return (
    <Step number={3} title="Check who is affected, and seed the grants" description={description} done={done}>
      {!admin && !done && <Callout>An admin sees here who would gain or lose access, and can apply the plan.</Callout>}
      {admin && !selection && !done && (
        <Callout>
          The report appears once every endpoint has a permission from the catalog, or one that you add.
        </Callout>
      )}
      {admin && selection && <Report preview={preview} />}
      {admin && selection && !done && (
        <ApplyForm
          selection={selection}
          digest={preview.isFetching || preview.error ? undefined : preview.data?.digest}
          onRefused={() => void preview.refetch()}
        />
      )}
    </Step>
  );
}
