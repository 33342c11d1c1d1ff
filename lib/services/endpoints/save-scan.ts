import { sql } from "drizzle-orm";
import type { Db } from "@/db/query";
import { checksAlready, guardText, isMigrated, type Guard } from "@/lib/domain/endpoints/guard";
import { pathParameters } from "@/lib/domain/endpoints/match";
import { WhocanError } from "@/lib/domain/errors";
import type { Changed, ChangeOptions } from "@/lib/domain/schemas/changes";
import { PATH_LIMIT, type Endpoint } from "@/lib/domain/schemas/endpoints";
import { isStorable } from "@/lib/domain/schemas/values";
import type { Actor } from "../actor";
import { write } from "../changes/write";
import type { ScannedEndpoint } from "../scan";
import { withEnteredGuards } from "./entered-guards";
import { readEndpoints } from "./read";
import { differs, pairUp, storeEndpoints, updateEndpoints, type Given, type Paired } from "./store";

/**
 * Endpoints as "GET /path". `unseeded` are those among `swapped` whose new guard has no grants seeded for it.
 * `entered` are unresolved in the code, and keep the guards that a person entered.
 */
export type ScanSummary = Record<"added" | "changed" | "swapped" | "unseeded" | "entered" | "not_found", string[]> & {
  unchanged: number;
  new_permissions: string[];
};

function nameOf({ method, path }: Given | Endpoint): string {
  return `${method} ${path}`;
}

function storable(endpoint: ScannedEndpoint): Given {
  const { method, path, file, line } = endpoint;
  if (path.length > PATH_LIMIT || !isStorable(method + path)) {
    throw new WhocanError(
      "invalid_request",
      `${file}:${line}: A path takes at most ${PATH_LIMIT} characters and no NUL. Nothing was saved.`,
    );
  }
  const guards = endpoint.guards.map((guard): Guard => {
    const text = guardText(guard);
    if (!isStorable(text)) return { unresolved: "A guard with a NUL or a broken character", file, line };
    const lacksTarget =
      "permission" in guard && guard.target_param && !pathParameters(path).includes(guard.target_param);
    return lacksTarget ? { unresolved: `No such path parameter: ${text}`, file, line } : guard;
  });
  return { ...endpoint, guards };
}

/** Code that merely moved is no change, so the rows that the history wrote for it are taken back. */
async function notePlaces(tx: Db, changeId: number, unchanged: Paired[]): Promise<void> {
  const rows = unchanged.map(({ given, stored }) => ({ ...stored!, ...given }));
  await updateEndpoints(tx, rows);
  await tx.execute(sql`delete from whocan.change_rows where change_id = ${changeId}`);
}

function isSwap({ given, stored }: Paired): boolean {
  return stored !== undefined && stored.stage !== "migrated" && isMigrated(given.guards);
}

function isUnseeded({ given, stored }: Paired, now: Endpoint[]): boolean {
  const { plan } = now.find(({ endpoint_id }) => endpoint_id === stored!.endpoint_id)!;
  return !plan || !checksAlready(given.guards, plan) || stored!.unseeded_roles.length > 0;
}

/** Brings the list in line with a scan. An endpoint that the scan lacks stays, since it may live in another folder. */
export function saveScan(
  actor: Actor,
  scanned: ScannedEndpoint[],
  options?: ChangeOptions,
): Promise<Changed<ScanSummary>> {
  return write({ actor, options }, async (tx, { change_id }) => {
    const before = await readEndpoints(tx);
    const read = pairUp(scanned.map(storable), before);
    const entered = await withEnteredGuards(tx, read);
    const pairs = read.map((pair) =>
      entered.has(pair) ? { ...pair, given: { ...pair.given, guards: pair.stored!.guards } } : pair,
    );
    const unchanged = pairs.filter((pair) => !differs(pair));
    await notePlaces(tx, change_id, unchanged);
    const { new_permissions } = await storeEndpoints(tx, pairs);

    const after = await readEndpoints(tx);
    const found = new Set(pairs.map((pair) => pair.stored));
    const names = (test: (pair: Paired) => boolean): string[] => pairs.filter(test).map(({ given }) => nameOf(given));
    return {
      added: names((pair) => !pair.stored),
      changed: names((pair) => pair.stored !== undefined && differs(pair) && !isSwap(pair)),
      swapped: names(isSwap),
      unseeded: names((pair) => isSwap(pair) && isUnseeded(pair, after)),
      entered: [...entered].map(({ given }) => nameOf(given)),
      not_found: before.filter((endpoint) => !found.has(endpoint)).map(nameOf),
      unchanged: unchanged.length,
      new_permissions,
    };
  });
}
