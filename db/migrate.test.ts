import { afterEach, expect, inject, test } from "vitest";
import { migrateDatabase } from "./migrate";
import { connect, disconnect } from "./pool";
import { runSql, scratchDatabase } from "./testing/server";

const database = scratchDatabase(inject("testServer").url);
const migrate = () => migrateDatabase("db/migrations");
const schemas = async () =>
  (
    await runSql(database.url, "select nspname from pg_namespace where nspname in ('hubstudio', 'whocan') order by 1")
  ).map((row) => row.nspname);

async function emptyDatabase() {
  await database.create();
  connect(database.url);
}

afterEach(() => disconnect().then(database.drop));

test("instances that migrate at the same moment apply each step once", async () => {
  await emptyDatabase();
  await Promise.all([migrate(), migrate(), migrate()]);
  expect(await runSql(database.url, "select count(*) = count(distinct hash) as once from whocan.migrations")).toEqual([
    { once: true },
  ]);
  expect(await schemas()).toEqual(["hubstudio", "whocan"]);
});

test("somebody else's hubstudio schema is refused untouched", async () => {
  await emptyDatabase();
  await runSql(database.url, "create schema hubstudio");
  await expect(migrate()).rejects.toThrow(/did not create/);
  expect(await schemas()).toEqual(["hubstudio"]);
});

test("a database from a newer release is refused", async () => {
  await emptyDatabase();
  await migrate();
  await runSql(database.url, "insert into whocan.migrations (hash) values ('from the future')");
  await expect(migrate()).rejects.toThrow(/newer release/);
});
