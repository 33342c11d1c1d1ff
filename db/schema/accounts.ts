import { sql } from "drizzle-orm";
import { boolean, index, integer, primaryKey, text, unique, type PgIntegerBuilderInitial } from "drizzle-orm/pg-core";
import { instant } from "./columns";
import { FOLLOW, users } from "./hubstudio";
import { whocan } from "./namespace";

function userReference(): PgIntegerBuilderInitial<""> {
  return integer().references(() => users.user_id, FOLLOW);
}

export const passwords = whocan.table("passwords", {
  user_id: userReference().primaryKey(),
  hash: text().notNull(),
});

export const sessions = whocan.table(
  "sessions",
  { hash: text().primaryKey(), user_id: userReference().notNull(), expires_at: instant().notNull() },
  (t) => [index("sessions_by_user").on(t.user_id)],
);

export const tokens = whocan.table(
  "tokens",
  {
    token_id: integer().primaryKey().generatedByDefaultAsIdentity(),
    hash: text().notNull().unique(),
    user_id: userReference().notNull(),
    /** Null when the user or the operator issued it. */
    issuer_id: userReference(),
    name: text().notNull(),
    read_only: boolean().notNull(),
    created_at: instant()
      .notNull()
      .default(sql`now()`),
    expires_at: instant(),
  },
  (t) => [index("tokens_by_user").on(t.user_id)],
);

export const passwordLinks = whocan.table("password_links", {
  hash: text().primaryKey(),
  user_id: userReference().notNull(),
  issuer_id: userReference(),
  expires_at: instant().notNull(),
});

export const setupLinks = whocan.table("setup_links", { hash: text().primaryKey(), expires_at: instant().notNull() });

export const oidcLinks = whocan.table(
  "oidc_links",
  { issuer: text().notNull(), subject: text().notNull(), user_id: userReference().notNull() },
  (t) => [
    primaryKey({ name: "oidc_links_pkey", columns: [t.issuer, t.subject] }),
    unique("oidc_links_one_per_issuer").on(t.user_id, t.issuer),
  ],
);

/** Counted in the database, so that every instance sees the same attempts. */
export const throttles = whocan.table("throttles", {
  key: text().primaryKey(),
  attempts: integer().notNull(),
  expires_at: instant().notNull(),
});

export const settings = whocan.table("settings", { key: text().primaryKey(), value: text().notNull() });
