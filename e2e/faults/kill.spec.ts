import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { findPostmaster } from "../../db/embedded/postmaster";
import { claimants } from "../../db/embedded/claims.js";
import { callerOf, type Caller } from "../support/decision-routes";
import { startInstance, temporaryFolder } from "../support/instance";
import { launch, runWhocan, WHOCAN } from "../support/process";
import { expect, MEMBER, seed, test } from "./support/fixtures";
import { historyFaults } from "./support/history";
import { signalFamily } from "./support/programs";

const ROUNDS = 20;
const GRANTS_PER_CHANGE = 10;
const IMPORTED_USERS = 2_000;
const VICTIMS = ["Node", "the postmaster", "all of PostgreSQL", "everything"];
const IMPORT_STAGES = ["Checking", "Applying users", "Applying groups", "Applying user_groups", "Finishing"];

/** Sends changes of several rows each, until one fails. The rows' targets begin with the change's name. */
async function writeUntilFailure(call: Caller, writer: string, acknowledged: string[]) {
  for (let count = 0; ; count++) {
    const name = `${writer}.${count}`;
    const add = Array.from({ length: GRANTS_PER_CHANGE }, (_, row) => ({
      group_id: 1 + (row % 2),
      permission: "dashboard.view",
      target_id: `${name}/${row}`,
    }));
    const answer = await call("POST", "/api/changes", { grants: { add } }).catch(() => undefined);
    if (!answer || answer.status === 503) return;
    expect(answer.body).toMatchObject({ change_id: expect.any(Number) });
    acknowledged.push(name);
  }
}

function writeImportFiles(folder: string, round: number) {
  const emails = Array.from({ length: IMPORTED_USERS }, (_, index) => `${index}@round${round}.example`);
  const files = {
    "users.csv": ["email", ...emails],
    "groups.csv": ["name", `round${round}.example`],
    "user_groups.csv": ["email,group", ...emails.map((email) => `${email},round${round}.example`)],
  };
  for (const [name, lines] of Object.entries(files)) fs.writeFileSync(path.join(folder, name), lines.join("\n"));
}

test.describe("kill -9", () => {
  let data: ReturnType<typeof temporaryFolder>, site: Awaited<ReturnType<typeof start>>, token: string;
  const start = () => startInstance({ dataDir: data.path, command: ["npm", "run"] });
  const call: Caller = (...args) => callerOf(site.url, token)(...args);

  test.beforeEach(async () => {
    data = temporaryFolder();
    site = await start();
    ({ token } = await seed({ ...site, cli: (args, stdin) => runWhocan(args, { WHOCAN_DATA_DIR: data.path }, stdin) }));
  });
  test.afterEach(() => site.stop().then(data.remove));

  /** Only a killed Node is started again from here. PostgreSQL is left to the launcher. */
  async function killAndRecover(victim: string, killed: Promise<unknown>) {
    const postmaster = findPostmaster(data.path)!.pid;
    const killsNode = victim === "Node" || victim === "everything";
    if (killsNode) process.kill(claimants(path.join(data.path, "locks", "serving"))[0], "SIGKILL");
    if (victim === "the postmaster") process.kill(postmaster, "SIGKILL");
    else if (victim !== "Node") signalFamily(postmaster, "SIGKILL");
    await killed;
    if (killsNode) site = await site.stop().then(start);
    if (victim !== "Node") await expect.poll(() => findPostmaster(data.path)?.pid ?? postmaster).not.toBe(postmaster);
    const check = async () => (await call("GET", `/api/users/${MEMBER}`)).status;
    await expect.poll(check, { timeout: 60_000, intervals: [100] }).toBe(200);
  }

  test(`during writes, ${ROUNDS} times, loses no acknowledged change and leaves none half made`, async () => {
    const acknowledged: string[] = [];
    for (let round = 0; round < ROUNDS; round++) {
      const enough = acknowledged.length + 5 + round;
      const writers = [0, 1, 2, 3].map((writer) => writeUntilFailure(call, `${round}.${writer}`, acknowledged));
      await expect.poll(() => acknowledged.length, { intervals: [7] }).toBeGreaterThan(enough);
      await killAndRecover(VICTIMS[round % VICTIMS.length], Promise.all(writers));

      const stored = await site.sql(`select split_part(target_id, '/', 1) as name, count(*)::int
        from hubstudio.group_permissions where permission_type = 'dashboard.view' group by 1`);
      const names = new Set(stored.map(({ name }) => name));
      expect(acknowledged.filter((name) => !names.has(name))).toEqual([]);
      expect(stored.filter(({ count }) => count !== GRANTS_PER_CHANGE)).toEqual([]);
    }
    expect(await historyFaults(site.databaseUrl)).toEqual([]);

    await site.sql("set session_replication_role = replica; delete from hubstudio.user_groups");
    expect(await historyFaults(site.databaseUrl), "a change behind the history's back").toEqual(["member 1 1 differs"]);
  });

  test(`during an import, ${ROUNDS} times, leaves all of it or none`, async ({ own }) => {
    const files = temporaryFolder();
    await own({ stop: files.remove });
    const startImport = () => launch([...WHOCAN, "import", files.path], { WHOCAN_DATA_DIR: data.path });
    const imported = async (round: number) => {
      const counts = `select (select count(*) from hubstudio.users where email like '%@' || $1)
        + (select count(*) from hubstudio.groups left join hubstudio.user_groups using (group_id) where name = $1) as rows`;
      return Number((await site.sql(counts, [`round${round}.example`]))[0].rows);
    };

    let lastUndone: number | undefined;
    for (let round = 0; round < ROUNDS; round++) {
      writeImportFiles(files.path, round);
      const victim = VICTIMS[round % VICTIMS.length];
      const { child, output, finished } = startImport();
      while (!output.stderr.includes(IMPORT_STAGES[round % IMPORT_STAGES.length])) {
        expect(child.exitCode, output.stderr).toBeNull();
        await Promise.race([once(child.stderr, "data"), finished]);
      }
      if (victim === "Node" || victim === "everything") child.kill("SIGKILL");
      await killAndRecover(victim, finished);

      const rows = await imported(round);
      expect((await finished).code === 0 ? [2 * IMPORTED_USERS] : [0, 2 * IMPORTED_USERS]).toContain(rows);
      if (rows === 0) lastUndone = round;
    }

    expect(lastUndone, "an import that was cut short").toBeDefined();
    writeImportFiles(files.path, lastUndone!);
    expect((await startImport().finished).code).toBe(0);
    expect(await imported(lastUndone!)).toBe(2 * IMPORTED_USERS);
    expect(await historyFaults(site.databaseUrl)).toEqual([]);
  });
});
