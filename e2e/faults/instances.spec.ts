import fs from "node:fs";
import type { APIRequestContext } from "@playwright/test";
import pg from "pg";
import { runSql } from "../../db/testing/server";
import { inProject } from "../../lib/cli/bootstrap/project.js";
import { GUESSES } from "../../lib/services/accounts/throttle";
import { callerOf, type Caller } from "../support/decision-routes";
import { startInstance, type Instance } from "../support/instance";
import { ADMIN, expect, grant, mayEdit, revoke, seed, test as base } from "./support/fixtures";
import { historyFaults } from "./support/history";
import { startPgBouncer } from "./support/servers";

const WRITES_EACH = 25;

const test = base.extend<{ pooled: boolean; sites: Instance[]; callers: Caller[] }>({
  pooled: [false, { option: true }],
  sites: async ({ pooled, postgres, own }, use) => {
    const databaseUrl = pooled ? (await own(startPgBouncer(postgres.url))).url : postgres.url;
    // Holds each instance at the start of its migration, so that they all go for it at one moment.
    const gate = new pg.Client(postgres.url);
    await gate.connect();
    await gate.query("select pg_advisory_lock(hashtext('whocan.migrate'))");
    const starting = Promise.all([0, 1, 2].map(() => own(startInstance({ databaseUrl }))));
    const waiting = () => runSql(postgres.url, "select from pg_locks where not granted");
    await Promise.race([starting, expect.poll(waiting, { timeout: 60_000 }).toHaveLength(3)]).finally(() => gate.end());
    await use(await starting);
  },
  callers: async ({ sites }, use) => {
    const { token } = await seed(sites[0]);
    await use(sites.map(({ url }) => callerOf(url, token)));
  },
});

/** Gives next-auth's error code, or null. */
async function signIn(request: APIRequestContext, { url }: Instance, email: string, password: string) {
  const { csrfToken } = await (await request.get(`${url}/api/auth/csrf`)).json();
  const form = { csrfToken, email, password, json: "true" };
  const response = await request.post(`${url}/api/auth/callback/credentials`, { form });
  return new URL((await response.json()).url).searchParams.get("error");
}

/** Edits rows of its own, and both groups, whose other field a rival is editing. */
async function writeOverHttp(call: Caller, writer: number) {
  for (let step = 0; step < WRITES_EACH; step++) {
    const rows = (target_id: string) => [2, 1].map((group_id) => ({ group_id, permission: "dataset.read", target_id }));
    const answers = [
      await call("POST", "/api/changes", { grants: { add: rows(`${writer}.${step}`) } }),
      await call("POST", "/api/changes", { grants: { [step % 2 ? "remove" : "add"]: rows("contested") } }),
      await call("PATCH", `/api/groups/${1 + (step % 2)}`, { name: `Named by ${writer}.${step}` }),
    ];
    expect(answers.filter(({ status }) => status !== 200)).toEqual([]);
  }
}

/** A backend's own transactions, which take no turn at Whocan's lock. Each adds one mark to both descriptions. */
async function writeSql(url: string, writer: number) {
  for (let step = 0; step < WRITES_EACH; step++) {
    const statements = [1, 2].map(
      (group) => `update hubstudio.groups set description = concat(description, '+') where group_id = ${group};
        insert into hubstudio.group_permissions (group_id, permission_type, target_id)
        values (${group}, 'dataset.read', '${writer}.${step}')`,
    );
    await runSql(url, `begin; ${statements.join(";")}; commit`);
  }
}

for (const pooled of [false, true]) {
  test.describe(pooled ? "through PgBouncer" : "directly", () => {
    test.use({ pooled });

    test("instances migrate at one moment, and share sessions and rate limits", async ({ sites, request }) => {
      const migrations = fs.readdirSync(inProject("db/migrations")).filter((name) => name.endsWith(".sql"));
      expect(await sites[0].sql("select from whocan.migrations")).toHaveLength(migrations.length);
      await seed(sites[0]);

      const statuses = () =>
        Promise.all(sites.map(async ({ url }) => (await request.get(`${url}/api/users/me`)).status()));
      expect(await signIn(request, sites[0], ADMIN.email, ADMIN.password)).toBeNull();
      expect(await statuses()).toEqual([200, 200, 200]);
      const { cookies } = await request.storageState();
      const cookie = cookies.map(({ name, value }) => `${name}=${value}`).join("; ");
      const withOldCookie = async () => (await fetch(`${sites[2].url}/api/users/me`, { headers: { cookie } })).status;
      expect(await withOldCookie()).toBe(200);
      const { csrfToken } = await (await request.get(`${sites[1].url}/api/auth/csrf`)).json();
      await request.post(`${sites[1].url}/api/auth/signout`, { form: { csrfToken, json: "true" } });
      expect(await withOldCookie()).toBe(401);

      const guess = (count: number) => signIn(request, sites[count % 3], "nobody@example.com", "a wrong guess");
      for (let count = 0; count < GUESSES.accountFromAddress; count++) {
        expect(await guess(count)).toBe("CredentialsSignin");
      }
      for (const count of [0, 1, 2]) expect(await guess(count)).toBe("rate_limited");
    });

    test("1,000 revokes on one instance meet no stale allow on another", async ({ callers: [writer, checker] }) => {
      const targets = Array.from({ length: 1_000 }, (_, round) => `round-${round}`);
      const add = targets.map((target_id) => ({ group_id: 1, permission: "dashboard.edit", target_id }));
      await writer("POST", "/api/changes", { grants: { add } });
      const wrong = [];
      for (const target of targets) {
        if ((await mayEdit(checker, target)) !== true) wrong.push(`before ${target}`);
        // A check already under way is what a later one could wrongly be merged with.
        const [revoked, underWay] = [revoke(writer, target), mayEdit(checker, target)];
        await revoked;
        if ((await mayEdit(checker, target)) !== false) wrong.push(`after ${target}`);
        await underWay;
      }
      expect(wrong).toEqual([]);
    });

    test("16 writers, 4 of them plain SQL, meet no deadlock and lose no update", async ({ sites, callers }) => {
      const [{ databaseUrl, sql }] = sites;
      await Promise.all(
        Array.from({ length: 16 }, (_, writer) =>
          writer < 4 ? writeSql(databaseUrl, writer) : writeOverHttp(callers[writer % 3], writer),
        ),
      );
      const outcome = `select length(description) as marks, count(*)::int as grants
        from hubstudio.groups join hubstudio.group_permissions using (group_id)
        where target_id like '%.%' group by group_id`;
      const expected = { marks: 4 * WRITES_EACH, grants: 16 * WRITES_EACH };
      expect(await sql(outcome)).toEqual([expected, expected]);
      expect(await historyFaults(databaseUrl)).toEqual([]);
    });
  });
}

test("a deadlock with plain SQL is tried again, unseen by the caller", async ({ postgres, own }) => {
  const site = await own(startInstance({ databaseUrl: postgres.url }));
  const { call } = await seed(site);
  const backend = new pg.Client(postgres.superuserUrl.replace(/postgres$/, "app"));
  await backend.connect();
  await own({ stop: () => backend.end() });
  // The side that looks for a deadlock first is the one that PostgreSQL ends.
  await backend.query(
    "begin; set local deadlock_timeout = '1min'; lock table hubstudio.group_permissions in share mode",
  );
  const write = grant(call, "8");
  const waiting = () => site.sql("select from pg_locks where not granted");
  await expect.poll(waiting, { intervals: [10] }).toHaveLength(1);
  await backend.query("lock table whocan.changes; commit");

  expect((await write).body).toMatchObject({ change_id: expect.any(Number) });
  const counted = () => site.sql("select deadlocks::int from pg_stat_database where datname = 'app'");
  await expect.poll(counted).toEqual([{ deadlocks: 1 }]);
});
