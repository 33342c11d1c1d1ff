"use client";

import { useState, type ReactNode, type SyntheticEvent } from "react";
import { Button } from "@/components/ui/button";
import { Callout } from "@/components/ui/callout";
import { Field } from "@/components/ui/field";
import { Input } from "@/components/ui/input";
import { SkeletonRows } from "@/components/ui/states";
import { useUrlState } from "@/components/ui/use-url-state";
import { METHODS } from "@/lib/domain/schemas/endpoints";
import type { Person } from "@/lib/domain/schemas/users";
import { useRequestVerdict } from "@/lib/queries/endpoints";
import { MethodField } from "./method-field";
import { RequestResult } from "./request-result";

/** A pasted "DELETE /api/dashboards/7 HTTP/1.1" brings its own method. */
function readRequest(text: string, fallback: string): { method: string; path: string } {
  const [, first = "", rest = ""] = /^(\S+)\s+(.*)$/s.exec(text.trim()) ?? [];
  const method = METHODS.find((known) => known === first.toUpperCase());
  return method ? { method, path: rest.replace(/\s+HTTP\/[\d.]+$/, "") } : { method: fallback, path: text.trim() };
}

/** Asks whether a person may make a request, by the guards of the endpoint that serves it. */
export function RequestCheck({ user }: { user: Person | null }): ReactNode {
  const [{ request }, setUrl] = useUrlState({ request: "" });
  const { method, path } = readRequest(request, "GET");
  const verdict = useRequestVerdict(user && path ? { user: user.user_id, method, path } : null);

  const [draft, setDraft] = useState({ request, method, path });
  // Back and Forward change the address without the form.
  if (draft.request !== request) setDraft({ request, method, path });

  function ask(event: SyntheticEvent<HTMLFormElement>): void {
    event.preventDefault();
    const asked = readRequest(draft.path, draft.method);
    const next = asked.path && `${asked.method} ${asked.path}`;
    if (next !== request) setUrl({ request: next }, { push: true });
    else if (user && path) void verdict.refetch();
  }

  return (
    <div className="flex flex-col gap-4">
      <form onSubmit={ask} className="flex flex-wrap items-end gap-2">
        <MethodField value={draft.method} onChange={(method) => setDraft({ ...draft, method })} />
        <Field label="Path or URL" className="flex-1 basis-44">
          <Input
            value={draft.path}
            onChange={(event) => setDraft({ ...draft, path: event.target.value })}
            placeholder="/api/dashboards/7"
            autoComplete="off"
            spellCheck={false}
          />
        </Field>
        <Button type="submit">Check request</Button>
      </form>
      <div aria-live="polite">
        {path && !user && <Callout>Choose a person to see whether they may make this request.</Callout>}
        {verdict.isFetching ? (
          <SkeletonRows rows={2} />
        ) : verdict.error ? (
          <Callout tone="danger" title="No answer">
            {verdict.error.message}
          </Callout>
        ) : (
          user && verdict.data && <RequestResult verdict={verdict.data} user={user} request={`${method} ${path}`} />
        )}
      </div>
    </div>
  );
}
