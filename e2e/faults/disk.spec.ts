import { once } from "node:events";
import fs from "node:fs";
import { startInstance, temporaryFolder } from "../support/instance";
import { launch, WHOCAN } from "../support/process";
import { expect, grant, mayEdit, seed, test } from "./support/fixtures";
import { historyFaults } from "./support/history";
import { installed } from "./support/programs";

/** A small disk at `folder`, in a mount namespace that only the programs run through `enter` see. */
async function smallDisk(folder: string) {
  const [unshare, nsenter] = ["unshare", "nsenter"].map((name) => installed("util-linux", `/usr/bin/${name}`));
  const isRoot = process.getuid?.() === 0;
  const mount = 'mount -t tmpfs -o size=200m,mode=755 tmpfs "$0" && echo mounted && exec sleep 900';
  const asUser = isRoot ? [] : ["--map-current-user", "--keep-caps"];
  const { child, output, finished } = launch([unshare, "--mount", ...asUser, "sh", "-c", mount, folder], {});
  await Promise.race([once(child.stdout, "data"), finished]);
  if (!output.stdout) throw new Error(`This test needs the right to mount a tmpfs: ${output.stderr.trim()}`);
  return {
    seenFromOutside: `/proc/${child.pid}/root${folder}`,
    enter: [nsenter, `--target=${child.pid}`, "--mount", ...(isRoot ? [] : ["--user", "--preserve-credentials"])],
    stop: () => (child.kill(), finished),
  };
}

test("a full disk is named, loses nothing, and service resumes once there is room", async ({ own }) => {
  const folder = temporaryFolder();
  await own({ stop: folder.remove });
  const disk = await own(smallDisk(folder.path));
  const options = {
    dataDir: disk.seenFromOutside,
    env: { WHOCAN_DATA_DIR: folder.path },
    command: [...disk.enter, ...WHOCAN],
  };
  const site = await own(startInstance(options));
  const { call } = await seed(site);
  const filler = `${disk.seenFromOutside}/filler`;
  const fill = () => expect(() => fs.writeFileSync(filler, Buffer.alloc(200 << 20))).toThrow("ENOSPC");
  const add = Array.from({ length: 5_000 }, (_, id) => ({ group_id: 1, permission: "dataset.read", target_id: id }));
  const stored = async () => (await site.sql("select from hubstudio.group_permissions")).length;

  fill();
  const refused = await call("POST", "/api/changes", { grants: { add } });
  expect(refused).toMatchObject({ status: 503, body: { message: "The database's disk is full. Nothing was saved." } });
  expect([await mayEdit(call), await stored()]).toEqual([true, 1]);
  fs.rmSync(filler);
  expect((await call("POST", "/api/changes", { grants: { add } })).status).toBe(200);

  // With no room for its next log file, PostgreSQL stops altogether.
  fill();
  const useUpTheLog = () => site.sql("select pg_logical_emit_message(true, '', ''), pg_switch_wal()");
  await expect(() => expect(useUpTheLog()).rejects.toThrow()).toPass({ intervals: [10] });
  await expect.poll(() => site.output.stderr, { timeout: 30_000 }).toContain(`disk that holds ${folder.path} is full`);
  expect((await call("GET", "/api/health")).status).toBe(503);

  fs.rmSync(filler);
  await expect.poll(() => mayEdit(call), { timeout: 30_000 }).toBe(true);
  expect((await grant(call, "8")).body).toMatchObject({ change_id: expect.any(Number) });
  expect(await stored()).toBe(add.length + 2);
  expect(await historyFaults(site.databaseUrl)).toEqual([]);
});
