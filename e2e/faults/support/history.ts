import { isDeepStrictEqual } from "node:util";
import { runSql } from "../../../db/testing/server";

/** One statement, so that the history and the tables are read at the same instant. */
const EVERYTHING = `select
  (select count(*)::int from whocan.changes where at is null or open_transaction is not null) as unfinished,
  (select json_agg(json_build_array(concat_ws(' ', entity, user_id, group_id, permission, target_id), before, after) order by row_id)
    from whocan.change_rows join whocan.changes using (change_id)
    where entity in ('user', 'group', 'member', 'grant')) as history,
  (select json_object_agg(key, fields) from (
    select concat_ws(' ', 'user', user_id), to_jsonb(u)
      from (select user_id, email, name, role, is_superadmin, is_active from hubstudio.users) u
    union all select concat_ws(' ', 'group', group_id), to_jsonb(g)
      from (select group_id, name, description from hubstudio.groups) g
    union all select concat_ws(' ', 'member', user_id, group_id), jsonb_build_object('expires_at', expires_at)
      from hubstudio.user_groups
    union all select concat_ws(' ', 'grant', group_id, permission_type, target_id), jsonb_build_object('expires_at', expires_at)
      from hubstudio.group_permissions
  ) stored(key, fields)) as tables`;

/** Plays the history from the start. Each step must begin where the last ended, and the end must be the tables. */
export async function historyFaults(databaseUrl: string) {
  const [{ unfinished, history, tables }] = await runSql(databaseUrl, EVERYTHING);
  const faults = unfinished ? [`${unfinished} changes were never closed`] : [];
  const replayed = new Map<string, unknown>();
  for (const [key, before, after] of history) {
    if (!isDeepStrictEqual(replayed.get(key) ?? null, before)) faults.push(`${key} skips a step`);
    replayed.set(key, after);
  }
  for (const key of new Set([...replayed.keys(), ...Object.keys(tables)])) {
    if (!isDeepStrictEqual(replayed.get(key) ?? null, tables[key] ?? null)) faults.push(`${key} differs`);
  }
  return faults;
}
