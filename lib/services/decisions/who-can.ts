import { sql, type SQL } from "drizzle-orm";
import { reader } from "@/db/query";
import { resolve } from "@/lib/domain/resolver";
import { WhoCanQuery, type AllowedUser } from "@/lib/domain/schemas/decisions";
import type { Page } from "@/lib/domain/schemas/page";
import { parse } from "@/lib/domain/schemas/parse";
import { requireReader, type Actor } from "../actor";
import { allItems, BY_PERSON, readPage } from "../paging";
import { BYPASSES, grantsGiving, tablesAt } from "../tables";
import { usersMatching } from "../users/find";
import { routesOf } from "./facts";

/** Everyone who is allowed, with every route. */
export async function whoCan(actor: Actor, query: WhoCanQuery): Promise<Page<AllowedUser>> {
  requireReader(actor);
  const { permission, target_id = null, at, q, ...page } = parse(WhoCanQuery, query);
  const tables = tablesAt(at);
  const giving = grantsGiving(tables, permission, target_id);
  const givingGroups = sql`select group_id from ${giving} p`;
  const members = sql`select user_id from ${tables.members} m where m.group_id = any (array(${givingGroups}))`;
  const allowedIf = (inGroup: SQL): SQL =>
    sql`select * from ${usersMatching(q, tables)} u where (${BYPASSES} or ${inGroup}) and u.is_active`;
  // Without a search or a past moment, neither the total nor a page has to read every person's row.
  const reached = sql`${members} union select user_id from hubstudio.users u where ${BYPASSES}`;
  const indexed = {
    from: sql`select * from ${tables.users} u where u.is_active and u.user_id in (select user_id from (${reached}) reached)`,
    total: sql`select count(*) from (${reached}) reached where user_id not in (select user_id from hubstudio.users where not is_active)`,
    walking: allowedIf(
      sql`exists (select from ${tables.members} m where m.user_id = u.user_id and m.group_id + 0 = any (array(${givingGroups})) offset 0)`,
    ),
  };

  const found = await readPage<Omit<AllowedUser, "reason">>(
    reader(),
    {
      ...(q || at ? { from: allowedIf(sql`u.user_id in (${members})`) } : indexed),
      once: true,
      order: BY_PERSON,
      select: sql`r.*, ${routesOf(tables, "r.user_id", giving)} as grants`,
    },
    page,
  );
  const items = found.items.map((user) => {
    const { reason, grants } = resolve(user);
    return { ...user, reason, grants };
  });
  return { ...found, items };
}

export async function everyoneWhoCan(actor: Actor, query: WhoCanQuery): Promise<AllowedUser[]> {
  const everyone = [];
  for await (const user of await allItems((page) => whoCan(actor, { ...query, ...page }))) everyone.push(user);
  return everyone;
}
