import { sql, type SQL } from "drizzle-orm";
import { selectAll, selectFirst, type Db } from "@/db/query";
import { WhocanError } from "@/lib/domain/errors";
import { describeRow, plainText } from "@/lib/domain/history/sentences";
import type { ChangeRow, Entity } from "@/lib/domain/schemas/history";
import { namedRow } from "../../history/rows";

const NAMED_CONFLICTS = 5;

/**
 * The ways in which a later row `l` can stand in the way of undoing the row `r`: it is the same row, it depends on
 * what the undo would remove, it removed what the undo needs, or it took a name that the undo would put back.
 */
const CLASHES: Record<Entity, string[]> = {
  user: [
    "l.entity = 'user' and l.user_id = r.user_id",
    "r.before is null and l.user_id = r.user_id",
    "l.entity = 'user' and lower(l.after ->> 'email') = lower(r.before ->> 'email')",
  ],
  group: [
    "l.entity = 'group' and l.group_id = r.group_id",
    "r.before is null and l.group_id = r.group_id",
    "l.entity = 'group' and lower(l.after ->> 'name') = lower(r.before ->> 'name')",
  ],
  member: [
    "l.entity = 'member' and l.user_id = r.user_id and l.group_id = r.group_id",
    "l.entity = 'user' and l.after is null and l.user_id = r.user_id",
    "(l.entity = 'role_group' or l.entity = 'group' and l.after is null) and l.group_id = r.group_id",
  ],
  grant: [
    "l.entity = 'grant' and l.group_id = r.group_id and l.permission = r.permission and coalesce(l.target_id, '*') = coalesce(r.target_id, '*')",
    "l.entity = 'group' and l.after is null and l.group_id = r.group_id",
    "r.before is not null and l.entity = 'resource' and l.after is null and l.target_id = r.target_id and l.subject = split_part(r.permission, '.', 1)",
  ],
  resource: ["l.entity = 'resource' and l.subject = r.subject and l.target_id = r.target_id"],
  permission: ["l.entity = 'permission' and l.permission = r.permission"],
  endpoint: [
    "l.entity = 'endpoint' and l.subject = r.subject",
    "l.entity = 'endpoint' and l.after -> 'method' = r.before -> 'method' and l.after -> 'path' = r.before -> 'path'",
  ],
  role_group: [
    "l.entity = 'role_group' and l.subject = r.subject",
    "l.entity = 'group' and l.after is null and l.group_id = r.group_id",
  ],
};

type Clash = { change_id: number; undo_of: number | null; row_id: number };

/** Refuses, naming them, when later entries touched the rows staged in `undoing`. */
export async function refuseConflicts(tx: Db, changeId: number, entities: Entity[]): Promise<void> {
  // Memberships that follow a role come and go with it, and are nobody's edit.
  const isEdit = (row: string): SQL =>
    sql.raw(`not (${row}.entity = 'member' and ${row}.group_id in (select group_id from whocan.role_groups))`);
  const clashes = entities.flatMap((entity) =>
    CLASHES[entity].map(
      (clash) =>
        sql`select l.change_id, l.row_id from undoing r join later l on ${sql.raw(clash)} where r.entity = ${entity} and ${isEdit("r")}`,
    ),
  );
  const found = await selectAll<Clash>(
    tx,
    sql`
      with later as materialized (
        select * from whocan.change_rows l where ${isEdit("l")} and change_id = any (array(
          select change_id from whocan.changes where (at, change_id) > (select at, change_id from whocan.changes where change_id = ${changeId}))))
      select change_id::float8, undo_of::float8, min(row_id)::float8 as row_id
      from (${sql.join(clashes, sql` union all `)}) clash join whocan.changes using (change_id)
      group by change_id, undo_of order by change_id desc`,
  );
  const standing = await withoutUndone(tx, found);
  if (standing.length === 0) return;

  const conflicts = [];
  for (const { change_id, row_id } of standing.slice(0, NAMED_CONFLICTS)) {
    const row = await selectFirst<ChangeRow>(
      tx,
      sql`select ${namedRow} from whocan.change_rows r where change_id = ${change_id} and row_id = ${row_id}`,
    );
    conflicts.push({ change_id, summary: plainText(describeRow(row!)) });
  }
  const [first] = conflicts;
  const message =
    standing[0]!.undo_of === changeId
      ? `Change ${changeId} was already undone by change ${first!.change_id}.`
      : `Change ${first!.change_id} touched the same rows later: ${first!.summary}. Undo that first.`;
  throw new WhocanError("conflict", `${message} Nothing was changed.`, { conflicts });
}

/** An entry that was itself undone no longer stands in the way, and nor does the undo that cancelled it. */
async function withoutUndone(tx: Db, clashes: Clash[]): Promise<Clash[]> {
  if (clashes.length === 0) return clashes;
  const undos = await selectAll<{ change_id: number; undo_of: number }>(
    tx,
    sql`select change_id::float8, undo_of::float8 from whocan.changes where undo_of >= ${clashes.at(-1)!.change_id} order by change_id desc`,
  );
  const cancelled = new Set<number>();
  for (const { change_id, undo_of } of undos) {
    if (!cancelled.has(change_id)) cancelled.add(change_id).add(undo_of);
  }
  return clashes.filter((clash) => !cancelled.has(clash.change_id));
}
