import { sql } from "drizzle-orm";
import { selectAll, type Db } from "@/db/query";
import { guardsKey, hasUnresolved, permissionGuards, type Guard } from "@/lib/domain/endpoints/guard";
import { pathParameters } from "@/lib/domain/endpoints/match";
import type { Endpoint } from "@/lib/domain/schemas/endpoints";
import { OPERATOR } from "../actor";
import type { Given, Paired } from "./store";

/** The guards that a scan last saved for each endpoint. No other command writes guards, so the source tells a scan. */
async function lastScanned(tx: Db, ids: number[]): Promise<Map<number, Guard[]>> {
  const rows = await selectAll<{ endpoint_id: number; guards: Guard[] }>(
    tx,
    sql`
      select distinct on (r.subject) r.subject::integer as endpoint_id, r.after -> 'guards' as guards
      from whocan.change_rows r join whocan.changes c using (change_id)
      where r.entity = 'endpoint' and r.subject = any (${sql.param(ids.map(String))}::text[])
        and c.source = ${OPERATOR.source} and r.after is not null
        and r.after -> 'guards' is distinct from r.before -> 'guards'
        and not exists (select from whocan.changes undo where undo.undo_of = c.change_id)
      order by r.subject, r.change_id desc, r.row_id desc`,
  );
  return new Map(rows.map(({ endpoint_id, guards }) => [endpoint_id, guards]));
}

function keepsTargets(stored: Endpoint, given: Given): boolean {
  const [before, after] = [pathParameters(stored.path), pathParameters(given.path)];
  return permissionGuards(stored.guards).every(
    ({ target_param }) => target_param === null || after[before.indexOf(target_param)] === target_param,
  );
}

/** The scanned endpoints whose guards a person entered, for the very code that the scan still cannot resolve. */
export async function withEnteredGuards(tx: Db, pairs: Paired[]): Promise<Set<Paired>> {
  const disputed = pairs.filter(
    ({ given, stored }) =>
      stored &&
      hasUnresolved(given.guards) &&
      guardsKey(stored.guards) !== guardsKey(given.guards) &&
      keepsTargets(stored, given),
  );
  const earlier = await lastScanned(
    tx,
    disputed.map(({ stored }) => stored!.endpoint_id),
  );
  return new Set(
    disputed.filter(
      ({ given, stored }) => guardsKey(earlier.get(stored!.endpoint_id) ?? []) === guardsKey(given.guards),
    ),
  );
}
