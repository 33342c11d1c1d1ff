import { sql, type SQL } from "drizzle-orm";
import { WhocanError } from "@/lib/domain/errors";
import type { Entity } from "@/lib/domain/schemas/history";
import type { UserRef } from "@/lib/domain/schemas/values";

/** The four tables at one moment, without expired rows. One query serves the present and the past through these. */
export type Tables = {
  moment: SQL;
  /** user_id, email, name, role, is_superadmin, is_active */
  users: SQL;
  /** group_id, name */
  groups: SQL;
  /** user_id, group_id, expires_at */
  members: SQL;
  /** group_id, permission, target_id, expires_at */
  grants: SQL;
};

export const USER_COLUMNS = sql`user_id, email, name, role, is_superadmin, is_active`;

const CLOCK_SKEW_MS = 60_000;

function live(rows: SQL, moment: SQL): SQL {
  return sql`(select * from (${rows}) held where expires_at is null or expires_at > ${moment})`;
}

/** The tables as they stand, with expiries judged at `moment`. */
export function currentTables(moment: SQL): Tables {
  return {
    moment,
    users: sql`(select ${USER_COLUMNS} from hubstudio.users)`,
    groups: sql`(select group_id, name from hubstudio.groups)`,
    members: live(sql`select user_id, group_id, expires_at from hubstudio.user_groups`, moment),
    grants: live(
      sql`select group_id, permission_type as permission, target_id, expires_at from hubstudio.group_permissions`,
      moment,
    ),
  };
}

export const NOW = currentTables(sql`statement_timestamp()`);

/**
 * Each row's last version that was committed by `moment`, unless that version removed it. OFFSET 0 keeps the search
 * for a later one to an index probe, where the planner would rather read the whole history.
 */
function versions(entity: Entity, columns: string, sameKey: string, moment: SQL, only: string = "true"): SQL {
  const kind = sql.raw(`'${entity}'`);
  return sql`
    select ${sql.raw(columns)} from whocan.change_rows v join whocan.changes c using (change_id)
    where v.entity = ${kind} and ${sql.raw(only)} and v.after is not null and c.at <= ${moment} and not exists (
      select from whocan.change_rows later join whocan.changes lc using (change_id)
      where later.entity = ${kind} and ${sql.raw(sameKey)} and later.row_id > v.row_id and lc.at <= ${moment} offset 0)`;
}

function pastTables(moment: SQL): Tables {
  const [sameUser, sameGroup] = ["later.user_id = v.user_id", "later.group_id = v.group_id"];
  const expiry = "(v.after ->> 'expires_at')::timestamptz as expires_at";
  const user = `v.user_id, v.after ->> 'email' as email, v.after ->> 'name' as name, v.after ->> 'role' as role,
    (v.after -> 'is_superadmin')::boolean as is_superadmin, (v.after -> 'is_active')::boolean as is_active`;
  const grant = `v.group_id, v.permission, v.target_id, ${expiry}`;
  const sameGrant = `${sameGroup} and later.permission = v.permission`;
  // In two halves, because no index serves IS NOT DISTINCT FROM.
  const specific = versions(
    "grant",
    grant,
    `${sameGrant} and later.target_id = v.target_id`,
    moment,
    "v.target_id is not null",
  );
  const orgWide = versions("grant", grant, `${sameGrant} and later.target_id is null`, moment, "v.target_id is null");
  return {
    moment,
    users: sql`(${versions("user", user, sameUser, moment, "v.user_id is not null")})`,
    groups: sql`(${versions("group", "v.group_id, v.after ->> 'name' as name", sameGroup, moment)})`,
    members: live(
      versions("member", `v.user_id, v.group_id, ${expiry}`, `${sameUser} and ${sameGroup}`, moment),
      moment,
    ),
    grants: live(sql`${specific} union all ${orgWide}`, moment),
  };
}

export function tablesAt(at: string | null | undefined): Tables {
  if (!at) return NOW;
  if (Date.parse(at) > Date.now() + CLOCK_SKEW_MS)
    throw new WhocanError("invalid_request", "at: Must not be in the future");
  return pastTables(sql`least(${at}::timestamptz, statement_timestamp())`);
}

/** A condition on a users row called `u`. */
export function isUser(user: UserRef): SQL {
  return typeof user === "number" ? sql`u.user_id = ${user}` : sql`lower(u.email) = lower(${user})`;
}

/** A condition on a users row called `u`: passes every permission check, if active. */
export const BYPASSES = sql`(u.is_superadmin or u.role = 'admin')`;

/** The live grants that give `permission` on `target`: those on it, and the organization-wide ones. */
export function grantsGiving(tables: Tables, permission: SQL | string, target: SQL | string | null): SQL {
  return sql`(
    select * from ${tables.grants} p where p.permission = ${permission} and p.target_id = ${target}::text
    union all
    select * from ${tables.grants} p where p.permission = ${permission} and p.target_id is null)`;
}

export function groupName(tables: Tables, groupId: string): SQL {
  return sql`(select named.name from ${tables.groups} named where named.group_id = ${sql.raw(groupId)})`;
}

/** The registered name of the target of a row that has `permission` and `target_id`. */
export function resourceName(row: string): SQL {
  return sql.raw(
    `(select name from whocan.resources where type = split_part(${row}.permission, '.', 1) and id = ${row}.target_id)`,
  );
}
