import fs from "node:fs";
import { inProject } from "../../lib/cli/bootstrap/project.js";

type Entry = { exportedName: string; workers: Record<string, unknown> };

/** Every server action in the production build, by name, with a page that serves it. */
export function builtActions() {
  const manifest = JSON.parse(fs.readFileSync(inProject(".next/server/server-reference-manifest.json"), "utf8"));
  const actions = Object.entries<Entry>(manifest.node).map(([id, { exportedName, workers }]) => {
    return [exportedName, { id, path: pageUrl(Object.keys(workers)[0].replace(/^app/, "")) }] as const;
  });
  if (new Map(actions).size < actions.length) throw new Error("Two server actions have one name.");
  return new Map(actions);
}

/** "/(dashboard)/groups/[id]/page" is served at "/groups/1". */
export function pageUrl(page: string, id: string | number = 1) {
  return page.replace(/\/\(\w+\)|\/page$/g, "").replace(/\[\w+\]/, String(id)) || "/";
}

/** Posts to an action as Next's own client does, and gives what it returned, or else the refusal. */
export async function callAction(
  url: string,
  action: { id: string; path: string },
  inputs: unknown[],
  headers: object,
) {
  const response = await fetch(url + action.path, {
    method: "POST",
    headers: { "next-action": action.id, "content-type": "text/plain", ...headers },
    body: JSON.stringify(inputs),
  });
  const text = await response.text();
  // The first row of the answer says which row holds the result.
  const row = /^0:\{"a":"\$@(\w+)"/m.exec(text)?.[1];
  const result = new RegExp(`(?:^|\\n|(?<=\\W))${row}:(\\{"ok":.*)`).exec(text)?.[1];
  if (result) return JSON.parse(result);
  return { ok: false, error: response.status === 403 ? "foreign_origin" : `HTTP ${response.status}`, message: text };
}
