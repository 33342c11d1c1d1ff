import { sql, type SQL } from "drizzle-orm";
import { contains, selectFirst, when, type Db } from "@/db/query";
import { notFound } from "@/lib/domain/errors";
import type { User } from "@/lib/domain/schemas/users";
import type { UserRef } from "@/lib/domain/schemas/values";
import { userMeant } from "../decisions/facts";
import { NOW, type Tables } from "../tables";

export function lookUpUser(db: Db, user: UserRef, tables: Tables = NOW): Promise<User | undefined> {
  const [id, email] = typeof user === "number" ? [user, null] : [null, user];
  return selectFirst(db, sql`select * from ${userMeant(tables, sql`${id}::integer`, sql`${email}::text`)} u`);
}

export async function findUser(db: Db, user: UserRef, tables: Tables = NOW): Promise<User> {
  const found = await lookUpUser(db, user, tables);
  if (!found) throw notFound(tables === NOW ? `user ${user}` : `user ${user} at that time`);
  return found;
}

/** A search condition on a users row called `u`. */
export function personMatches(search: string | undefined): SQL {
  return when(search || undefined, sql`${contains(search, "u.name", "u.email")} or u.user_id = ${searchedId(search)}`);
}

/** The id that a search such as "42" or "#42" could mean. */
export function searchedId(search: string | undefined): SQL {
  return sql`${/^#?(\d{1,10})$/.exec(search ?? "")?.[1] ?? null}::bigint`;
}
