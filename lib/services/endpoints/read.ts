import { sql, type SQL } from "drizzle-orm";
import { contains, reader, selectAll, selectFirst, when, type Db } from "@/db/query";
import { suggestGuard } from "@/lib/domain/endpoints/suggest";
import { notFound } from "@/lib/domain/errors";
import { EndpointsQuery, type Endpoint, type Progress, type SuggestedEndpoint } from "@/lib/domain/schemas/endpoints";
import type { Page } from "@/lib/domain/schemas/page";
import { parse } from "@/lib/domain/schemas/parse";
import { Id } from "@/lib/domain/schemas/values";
import { requireReader, type Actor } from "../actor";
import { readCatalog } from "../catalog/list";
import { readPage } from "../paging";
import { NOW } from "../tables";

/** An endpoint's id, also as the text that a path gives. */
export type EndpointId = number | string;

const UNRESOLVED = sql`jsonb_path_exists(guards, '$[*].unresolved')`;
const OPEN = sql`guards = '[]'`;

const staged = sql`(
  select *, case when not (${OPEN} or ${UNRESOLVED} or jsonb_path_exists(guards, '$[*].roles')) then 'migrated'
    when plan is not null then 'seeded' else 'legacy' end as stage
  from whocan.endpoints)`;

// Admins pass through the shim, whatever became of their grant.
const columns = sql`r.*, array(
  select planned from jsonb_array_elements_text(r.plan -> 'roles') planned
  where r.stage = 'seeded' and planned <> 'admin' and not exists (
    select from whocan.role_groups l join ${NOW.grants} p using (group_id)
    where l.role = planned and p.permission = r.plan ->> 'permission' and p.target_id is null)) as unseeded_roles`;

export function readEndpoints(db: Db, only: SQL = sql`true`): Promise<Endpoint[]> {
  return selectAll(db, sql`select ${columns} from ${staged} r where ${only} order by endpoint_id`);
}

/** In the order asked for. */
export async function findEndpoints(db: Db, given: EndpointId[]): Promise<Endpoint[]> {
  const ids = given.map((id) => parse(Id, id));
  const found = await readEndpoints(db, sql`endpoint_id = any (${sql.param(ids)}::integer[])`);
  return ids.map((id) => {
    const endpoint = found.find(({ endpoint_id }) => endpoint_id === id);
    if (!endpoint) throw notFound(`endpoint ${id}`);
    return endpoint;
  });
}

export async function getEndpoint(actor: Actor, id: EndpointId): Promise<Endpoint> {
  requireReader(actor);
  return (await findEndpoints(reader(), [id]))[0]!;
}

function guardedBy(guard: string | undefined): SQL {
  if (guard === "none") return OPEN;
  if (guard === "unresolved") return UNRESOLVED;
  return when(guard, sql`guards @> ${JSON.stringify([{ roles: [guard] }])}::jsonb`);
}

export async function listEndpoints(actor: Actor, query: EndpointsQuery = {}): Promise<Page<Endpoint>> {
  requireReader(actor);
  const { q, stage, guard, ids, ...page } = parse(EndpointsQuery, query);
  const searched = [
    "method || ' ' || path",
    "jsonb_path_query_array(guards, '$[*].permission')::text",
    "plan ->> 'permission'",
    "file",
  ];
  const from = sql`
    select * from ${staged} e
    where ${contains(q, ...searched)} and ${when(stage, sql`stage = ${stage}`)} and ${guardedBy(guard)}
      and ${when(ids, sql`endpoint_id = any (string_to_array(${ids}, ',')::integer[])`)}`;
  const order: [string, "text"][] = [
    [`r.path collate "C"`, "text"],
    ["r.method", "text"],
  ];
  return readPage(reader(), { from, once: true, order, select: columns }, page);
}

/** The same list, with the guard that each endpoint might check. */
export async function suggestGuards(actor: Actor, query: EndpointsQuery = {}): Promise<Page<SuggestedEndpoint>> {
  const page = await listEndpoints(actor, query);
  const catalog = (await readCatalog(reader())).map((entry) => entry.permission);
  return {
    ...page,
    items: page.items.map((endpoint) => ({ ...endpoint, suggestion: suggestGuard(endpoint, catalog) })),
  };
}

export async function migrationProgress(actor: Actor): Promise<Progress> {
  requireReader(actor);
  const count = (condition: SQL): SQL => sql`(count(*) filter (where ${condition}))::integer`;
  const progress = await selectFirst<Progress>(
    reader(),
    sql`
      select count(*)::integer as total, ${count(sql`stage = 'legacy'`)} as legacy,
        ${count(sql`stage = 'seeded'`)} as seeded, ${count(sql`stage = 'migrated'`)} as migrated,
        ${count(sql`stage = 'legacy' and ${OPEN}`)} as open, ${count(UNRESOLVED)} as unresolved
      from ${staged} e`,
  );
  return progress!;
}
