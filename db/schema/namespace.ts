import { pgSchema } from "drizzle-orm/pg-core";

/** Whocan's private schema. The migrator creates it for its own ledger, so drizzle-kit is not shown this file. */
export const whocan = pgSchema("whocan");
