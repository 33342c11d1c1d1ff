import { sql, type SQL } from "drizzle-orm";
import type { Db } from "@/db/query";
import { stage, type State } from "./states";

/** People, and a query for the permission and target_id rows of one of them, called `person`. */
export type Affected = { users: SQL; items: SQL };

/**
 * What people have in state `from` by a route that state `to` lacks. Before to after gives losses; after to before
 * gives gains.
 *
 * People times grants can run to billions, so that product is never built. A route is a seat (a person in a group) and
 * an offer (a grant of that group). A `whole` seat loses every offer of its group, any other only the revoked ones.
 * Each offer lists the groups that give the same access in `to`, and a person is covered if they are in one of those.
 */
export async function stageDifference(
  tx: Db,
  from: State,
  to: State,
): Promise<{ uncovered: Affected; covered: Affected; offers: SQL }> {
  const [a, b] = [sql.raw(from.side), sql.raw(to.side)];
  const [seats, offers, people] = [sql`${a}_seats`, sql`${a}_offers`, sql`${a}_people`];

  await stage(
    tx,
    `${from.side}_seats`,
    sql`
      select user_id, group_id, bool_or(whole) as whole from (
        select user_id, group_id, true as whole from delta_members where ${a}
        union all
        select user_id, group_id, true from ${from.members} m
        where user_id in (select user_id from delta_users where ${a}_active and not ${b}_active)
        union all
        select user_id, group_id, false from ${from.members} m
        where group_id = any (array(select distinct group_id from delta_grants where ${a}))
      ) seat where user_id in (select user_id from ${from.users} u) group by user_id, group_id`,
    "user_id",
  );
  await stage(
    tx,
    `${from.side}_dropped`,
    sql`
      select group_id, true as whole, permission, target_id from ${from.grants} p
      where group_id = any (array(select distinct group_id from ${seats} where whole))
      union all
      select group_id, false, permission, target_id from delta_grants
      where ${a} and group_id in (select group_id from ${seats} where not whole)`,
  );
  await stage(
    tx,
    `${from.side}_offers`,
    sql`
      select o.*, coalesce(specific.ids, '{}') || coalesce(wide.ids, '{}') as holders
      from ${a}_dropped o
      left join (
        select permission, target_id, array_agg(group_id order by group_id) as ids from ${to.grants} p
        where (permission, target_id) in (select permission, target_id from ${a}_dropped) group by permission, target_id
      ) specific using (permission, target_id)
      left join (
        select permission, array_agg(group_id order by group_id) as ids from ${to.grants} p
        where target_id is null and permission = any (array(select distinct permission from ${a}_dropped)) group by permission
      ) wide using (permission)`,
    "group_id, whole",
  );
  await stage(
    tx,
    `${from.side}_people`,
    sql`
      select s.user_id, u.user_id is not null as active, coalesce(u.superadmin or u.admin, false) as bypass, coalesce(held.ids, '{}') as groups
      from (select distinct user_id from ${seats}) s
      left join ${to.users} u using (user_id)
      left join (
        select user_id, array_agg(group_id) as ids from ${to.members} m
        where user_id in (select user_id from ${seats}) and group_id in (select distinct unnest(holders) from ${offers})
        group by user_id
      ) held on held.user_id = u.user_id`,
    "user_id",
  );

  const bypassed = (side: SQL): SQL => sql`(${side}_superadmin or ${side}_admin)`;
  const lostBypass = sql`select user_id from delta_users where ${bypassed(a)} and not ${bypassed(b)}`;
  const keptBypass = sql`select user_id from delta_users where ${bypassed(b)} and (${a}_superadmin > ${b}_superadmin or ${a}_admin > ${b}_admin)`;
  const everything = (users: SQL): SQL =>
    sql`select '*' as permission, null::text as target_id from (${users}) d where d.user_id = person.user_id`;
  const routes = sql`from ${people} w join ${seats} s using (user_id) join ${offers} o using (group_id, whole) where w.user_id = person.user_id`;
  const isCovered = sql`(w.bypass or o.holders && w.groups)`;
  // Someone who loses a bypass or an organization-wide grant keeps what their groups give beneath it.
  const remaining = sql`${to.members} m join ${to.grants} p using (group_id)`;
  const demoted = sql`${lostBypass} and ${b}_active`;

  return {
    offers,
    uncovered: {
      users: sql`
        select user_id from ${seats} s join ${people} w using (user_id)
        where not w.bypass and exists (
          select from (select distinct group_id, whole, holders from ${offers}) o
          where o.group_id = s.group_id and o.whole = s.whole and not o.holders && w.groups)
        union ${lostBypass}`,
      items: sql`select o.permission, o.target_id ${routes} and not ${isCovered} union ${everything(lostBypass)}`,
    },
    covered: {
      users: sql`
        with keepers as materialized (
          select group_id, whole, unnest(holders) as holder from ${offers}
          union
          select o.group_id, o.whole, p.group_id from ${offers} o join (
            select distinct permission, group_id from ${to.grants} p
            where permission = any (array(select distinct permission from ${offers} where target_id is null))
          ) p using (permission) where o.target_id is null)
        select user_id from ${seats} s join ${people} w using (user_id) join ${to.members} m using (user_id)
        where w.active and (s.group_id, s.whole, m.group_id) in (select * from keepers)
        union
        select user_id from ${seats} s join ${people} w using (user_id)
        where w.bypass and (s.group_id, s.whole) in (select group_id, whole from ${offers})
        union
        select user_id from (${demoted}) d where exists (select from ${remaining} where m.user_id = d.user_id)
        union ${keptBypass}`,
      items: sql`
        select o.permission, o.target_id ${routes} and ${isCovered}
        union
        select p.permission, p.target_id from ${remaining}
        where m.user_id = person.user_id
          and p.permission = any (array(select o.permission ${routes} and w.active and o.target_id is null and not ${isCovered}))
        union
        select p.permission, p.target_id from ${remaining}
        where m.user_id = person.user_id and exists (${demoted} and user_id = person.user_id)
        union ${everything(keptBypass)}`,
    },
  };
}
