import { sql, type SQL } from "drizzle-orm";
import { contains, reader, recordset, selectAll, type Db } from "@/db/query";
import { permissionLabel, TARGETLESS_TYPES } from "@/lib/domain/catalog";
import { parse } from "@/lib/domain/schemas/parse";
import { FindQuery, RANK, type Matches } from "@/lib/domain/schemas/search";
import { requireReader, type Actor } from "../actor";
import { readCatalog } from "../catalog/list";
import { NOW } from "../tables";
import { searchedId } from "../users/find";

const MATCHES_PER_KIND = 5;

type Searched = {
  /** Rows whose columns are the answer's. */
  from: SQL;
  /** The first is what the row is called. */
  texts: [string, ...string[]];
  /** Whether the search is the row's id. */
  isId?: SQL;
  /** Settles ties before the name does. */
  prefer?: SQL;
};

function rankOf(q: string, text: string): SQL {
  const [folded, wanted] = [sql`whocan.fold(${sql.raw(text)})`, sql`whocan.fold(${q})`];
  return sql`case strpos(${folded}, ${wanted})
    when 0 then null
    when 1 then case when ${folded} = ${wanted} then ${RANK.exact}::integer else ${RANK.prefix} end
    else case when strpos(translate(${folded}, '-_./@', '     '), ' ' || ${wanted}) > 0 then ${RANK.word}::integer else ${RANK.inside} end
  end`;
}

function best<Row>(
  db: Db,
  q: string,
  { from, texts, isId = sql`false`, prefer = sql`true` }: Searched,
): Promise<Row[]> {
  const ranks = texts.map((text) => rankOf(q, text));
  const name = sql.raw(texts[0]);
  return selectAll(
    db,
    sql`select r.*, case when ${isId} then ${RANK.exact}::integer else least(${sql.join(ranks, sql`, `)}) end as rank
      from (${from}) r where ${isId} or ${contains(q, ...texts)}
      order by rank, (${prefer})::integer desc, length(${name}), ${name}, 1 limit ${MATCHES_PER_KIND}`,
  );
}

/** Takes "7", "#7" and "dashboard 7". A target that only grants name is found by its whole id. */
function searchResources(db: Db, q: string): Promise<Matches["resources"]> {
  const [, type = null, id = null] = /^(\w+) +#?(.+)$/.exec(q) ?? [];
  const isId = sql`(r.id in (${q}, ${q.replace(/^#/, "")}) or r.type = lower(${type}) and r.id = ${id})`;
  const unregistered = sql`
    select distinct r.type, r.id, null from (
      select split_part(permission, '.', 1) as type, asked.id
      from whocan.granted_permissions() granted(permission), (values (${q}), (${q.replace(/^#/, "")}), (${id})) asked(id)
      where (select true from ${NOW.grants} p where p.permission = granted.permission and p.target_id = asked.id limit 1)) r
    where r.type not in ${TARGETLESS_TYPES} and ${isId}
      and not exists (select from whocan.resources named where named.type = r.type and named.id = r.id)`;
  const from = sql`select type, id, name from whocan.resources union all ${unregistered}`;
  return best(db, q, { from, texts: ["r.name", "r.id"], isId });
}

async function searchPermissions(db: Db, q: string): Promise<Matches["permissions"]> {
  const labelled = (await readCatalog(db)).map(({ permission }) => ({
    permission,
    label: permissionLabel(permission),
  }));
  const from = sql`select * from ${recordset(labelled, "listed(permission text, label text)")}`;
  const found = await best<Matches["permissions"][number]>(db, q, { from, texts: ["r.permission", "r.label"] });
  return found.map(({ permission, rank }) => ({ permission, rank }));
}

/** The few best matches of each kind. */
export async function search(actor: Actor, query: FindQuery): Promise<Matches> {
  requireReader(actor);
  const { q } = parse(FindQuery, query);
  const db = reader();
  const [people, groups, resources, permissions] = await Promise.all([
    best<Matches["people"][number]>(db, q, {
      from: sql`select user_id, email, name, is_active from ${NOW.users} u`,
      texts: ["coalesce(nullif(r.name, ''), r.email)", "r.email"],
      isId: sql`r.user_id = ${searchedId(q)}`,
      prefer: sql`r.is_active`,
    }),
    best<Matches["groups"][number]>(db, q, {
      from: sql`select group_id, name as group_name from ${NOW.groups} g`,
      texts: ["r.group_name"],
      isId: sql`r.group_id = ${searchedId(q)}`,
    }),
    searchResources(db, q),
    searchPermissions(db, q),
  ]);
  return { people, groups, resources, permissions };
}
