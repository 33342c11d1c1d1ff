import { sql } from "drizzle-orm";
import { boolean, index, integer, jsonb, primaryKey, text, unique } from "drizzle-orm/pg-core";
import type { Guard } from "@/lib/domain/endpoints/guard";
import { ROLES } from "@/lib/domain/roles";
import { FOLLOW, groups } from "./hubstudio";
import { whocan } from "./namespace";

export const permissions = whocan.table("permissions", {
  permission: text().primaryKey(),
  description: text().notNull().default(""),
  /** Checked by something that the list of endpoints does not show. */
  wired: boolean().notNull().default(false),
});

export const resources = whocan.table(
  "resources",
  { type: text().notNull(), id: text().notNull(), name: text().notNull() },
  (t) => [
    primaryKey({ name: "resources_pkey", columns: [t.type, t.id] }),
    index("resources_by_name").on(sql`lower(${t.name})`, t.type, t.id),
  ],
);

export const endpoints = whocan.table(
  "endpoints",
  {
    endpoint_id: integer().primaryKey().generatedByDefaultAsIdentity(),
    method: text().notNull(),
    path: text().notNull(),
    guards: jsonb().$type<Guard[]>().notNull(),
    /** The permission guard whose grants were seeded, and the roles that it replaces. */
    plan: jsonb().$type<{ permission: string; target_param: string | null; roles: string[] }>(),
    file: text(),
    line: integer(),
  },
  (t) => [unique("endpoints_key").on(t.method, t.path)],
);

/** Triggers keep each of these groups holding exactly the users with its role. */
export const roleGroups = whocan.table("role_groups", {
  role: text({ enum: ROLES }).primaryKey(),
  group_id: integer()
    .notNull()
    .unique()
    .references(() => groups.group_id, FOLLOW),
});
