import pg from "pg";
import { expect, onTestFinished } from "vitest";
import { getPool } from "@/db/pool";
import { plainSql } from "./actors";

/** A backend's own connection, for as long as the test lasts, after it has sent `statements`. */
export async function backendAfter(statements: string): Promise<pg.Client> {
  const client = new pg.Client(getPool().options.connectionString);
  await client.connect();
  onTestFinished(() => client.end());
  await client.query(statements);
  return client;
}

export function untilSomeoneWaits(): Promise<void> {
  const waiting = "select from pg_stat_activity where datname = current_database() and wait_event_type = 'Lock'";
  return expect.poll(() => plainSql(waiting), { timeout: 30_000 }).toHaveLength(1);
}
