import { sql, type SQL } from "drizzle-orm";
import type { Db } from "@/db/query";
import { currentTables } from "../../tables";
import { idAfter, netRows } from "../net-rows";

export type Side = "before" | "after";

/** Access on one side of a change, without expired rows. */
export type State = {
  side: Side;
  /** Active users only: user_id, superadmin, admin */
  users: SQL;
  /** user_id, group_id */
  members: SQL;
  /** group_id, permission, target_id */
  grants: SQL;
};

/** A temporary table rather than a subquery, so that the planner knows whether it has one row or a million. */
export async function stage(tx: Db, name: string, rows: SQL, index?: string): Promise<number> {
  const { rowCount } = await tx.execute(sql`create temp table ${sql.raw(name)} on commit drop as ${rows}`);
  await tx.execute(sql.raw(`${index ? `create index on ${name} (${index}); ` : ""}analyze ${name}`));
  return rowCount ?? 0;
}

/**
 * Stages what a change did to access, as delta_users, delta_members and delta_grants, and gives both states: the
 * tables are the state after, and the deltas turn them back into the state before. Rows go by their ids after the
 * change, since a person who takes another id loses nothing.
 */
export async function stageStates(tx: Db, changeId: number, now: string): Promise<Record<Side, State>> {
  const [user, group] = [idAfter(changeId, "user", "user_id"), idAfter(changeId, "group", "group_id")];
  const isLive = (side: Side): SQL =>
    sql`${sql.raw(side)} is not null and coalesce((${sql.raw(side)} ->> 'expires_at')::timestamptz > ${now}::timestamptz, true)`;

  function delta(entity: "member" | "grant", key: string, movedKey: SQL): SQL {
    return sql`
      with net as materialized ${netRows(changeId, entity)}
      select ${sql.raw(key)}, bool_or(was) as before, bool_or(not was) as after
      from (
        select ${sql.raw(key)}, false as was from net where ${isLive("after")}
        union all select ${movedKey}, true from net where ${isLive("before")}
      ) sides group by ${sql.raw(key)} having count(*) = 1`;
  }

  const flags = (side: Side): SQL =>
    sql.raw(`bool_or(side = '${side}') as ${side}_active,
      bool_or(side = '${side}' and fields -> 'is_superadmin' = 'true') as ${side}_superadmin,
      bool_or(side = '${side}' and fields ->> 'role' = 'admin') as ${side}_admin`);
  await stage(
    tx,
    "delta_users",
    sql`
      with net as materialized ${netRows(changeId, "user")}
      select user_id, ${flags("before")}, ${flags("after")}
      from (select user_id, 'after' as side, after as fields from net union all select ${user}, 'before', before from net) sides
      where fields -> 'is_active' = 'true' group by user_id`,
    "user_id",
  );
  await stage(tx, "delta_members", delta("member", "user_id, group_id", sql`${user}, ${group}`), "user_id, group_id");
  await stage(
    tx,
    "delta_grants",
    delta("grant", "group_id, permission, target_id", sql`${group}, permission, target_id`),
    "group_id, permission, coalesce(target_id, '*')",
  );

  const tables = currentTables(sql`${now}::timestamptz`);
  const after: State = {
    side: "after",
    users: sql`(select user_id, is_superadmin as superadmin, role = 'admin' as admin from hubstudio.users where is_active)`,
    members: sql`(select user_id, group_id from ${tables.members} m)`,
    grants: sql`(select group_id, permission, target_id from ${tables.grants} p)`,
  };
  const before: State = {
    side: "before",
    users: sql`(
      select * from ${after.users} u where not exists (select from delta_users d where d.user_id = u.user_id)
      union all select user_id, before_superadmin, before_admin from delta_users where before_active)`,
    members: sql`(
      select * from ${after.members} m
      where not exists (select from delta_members d where d.user_id = m.user_id and d.group_id = m.group_id)
      union all select user_id, group_id from delta_members where before)`,
    grants: sql`(
      select * from ${after.grants} p where not exists (
        select from delta_grants d
        where d.group_id = p.group_id and d.permission = p.permission and coalesce(d.target_id, '*') = coalesce(p.target_id, '*'))
      union all select group_id, permission, target_id from delta_grants where before)`,
  };
  return { before, after };
}
