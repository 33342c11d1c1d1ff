import { expect, test } from "vitest";
import { useDatabase } from "./testing/database";
import { runSql } from "./testing/server";
import { transaction } from "./transaction";

const { url } = useDatabase();

test("a transaction whose failure was swallowed is not reported as committed", async () => {
  const swallowing = (statement: string) =>
    transaction(({ $client }) => $client.query(statement).then(Boolean, () => false));
  expect(await swallowing("select 1 / 1")).toBe(true);
  await expect(swallowing("select 1 / 0")).rejects.toThrow("rolled back");
});

test("a transaction that is busy elsewhere keeps the server from ending it", async () => {
  const lastHeard =
    "select query from pg_stat_activity where datname = current_database() and state = 'idle in transaction'";
  await transaction(() => expect.poll(() => runSql(url, lastHeard), { timeout: 10_000 }).toEqual([{ query: ";" }]));
});
