import { once } from "node:events";
import http from "node:http";
import net, { type AddressInfo } from "node:net";
import { expect, test } from "@playwright/test";
import { findPostmaster } from "../db/embedded/postmaster";
import { runSql } from "../db/testing/server";
import { startInstance, temporaryFolder } from "./support/instance";
import { runWhocan } from "./support/process";

let folder: ReturnType<typeof temporaryFolder>;
test.beforeAll(() => void (folder = temporaryFolder()));
test.afterAll(() => folder.remove());

const onFolder = (args: string[], env = {}) => runWhocan(args, { WHOCAN_DATA_DIR: folder.path, PORT: "0", ...env });
const health = async (url: string) => (await fetch(`${url}/api/health`)).status;

async function listening(server: net.Server) {
  await once(server.listen(0, "127.0.0.1"), "listening");
  return (server.address() as AddressInfo).port;
}

test("a taken port gets one line", async () => {
  const squatter = net.createServer();
  const port = await listening(squatter);
  const { code, stderr } = await onFolder(["start"], { PORT: String(port) }).finally(() => squatter.close());
  expect(stderr).toMatch(new RegExp(`^whocan: Port ${port} on 127.0.0.1 is already in use.*\n$`));
  expect(code).toBe(2);
});

test("an unreachable database gets one line, without the password", async () => {
  const hangsUp = net.createServer((socket) => socket.destroy());
  const port = await listening(hangsUp);
  const DATABASE_URL = `postgresql://me:hunter2@127.0.0.1:${port}/app`;
  const { code, stderr } = await onFolder(["start"], { DATABASE_URL }).finally(() => hangsUp.close());
  expect(stderr).toMatch(new RegExp(`\nwhocan: Cannot reach the database "app" at 127.0.0.1:${port}: .*\n$`));
  expect(stderr).not.toContain("hunter2");
  expect(code).toBe(2);
});

test("a usage error gets one line and exit code 2, and help gets 0", async () => {
  const stderr = "whocan: unknown command 'strat' (Did you mean start?)\n";
  expect(await onFolder(["strat"])).toEqual({ code: 2, stdout: "", stderr });
  expect(await onFolder(["db-url", "--help"])).toMatchObject({ code: 0, stdout: expect.stringContaining("--stop") });
});

test("SIGTERM to npm finishes the request in flight, then stops everything", async () => {
  const instance = await startInstance({ dataDir: folder.path, command: ["npm", "run"] });
  expect(instance.setupLink).toContain(`${instance.url}/setup?token=`);

  // The server has taken the request once it asks for the body.
  const request = http.request(`${instance.url}/api/auth/signout`, {
    method: "POST",
    headers: { expect: "100-continue", "content-type": "application/x-www-form-urlencoded" },
  });
  await once(request, "continue");
  const stopping = instance.stop();
  await expect.poll(() => instance.output.stderr).toContain("Stopping");
  expect(findPostmaster(folder.path)).not.toBeNull();
  const [response] = await once(request.end("csrfToken=stale"), "response");
  expect(response.resume().statusCode).toBe(302);

  expect((await stopping).code).toBe(0);
  expect(findPostmaster(folder.path)).toBeNull();
  await expect(health(instance.url)).rejects.toThrow();
});

test("a second start on the folder is refused, and commands leave the first one serving", async () => {
  const first = await startInstance({ dataDir: folder.path });
  const second = await onFolder(["start"]);
  expect(second.stderr).toMatch(new RegExp(`^whocan: Whocan is already running .*process ${first.pid}.*\n$`));
  expect(second.code).toBe(2);
  expect(await first.cli(["db-url"])).toEqual({ code: 0, stdout: `${first.databaseUrl}\n`, stderr: "" });
  expect(await health(first.url)).toBe(200);
  await first.stop("SIGINT");
  expect(findPostmaster(folder.path)).toBeNull();
});

test("after kill -9 of Node the next start adopts PostgreSQL, and restarts it when that is killed", async () => {
  await (await startInstance({ dataDir: folder.path })).stop("SIGKILL");
  const orphan = findPostmaster(folder.path)!.pid;
  const instance = await startInstance({ dataDir: folder.path });
  expect(findPostmaster(folder.path)?.pid).toBe(orphan);

  process.kill(orphan, "SIGKILL");
  await expect.poll(() => findPostmaster(folder.path)?.pid ?? orphan).not.toBe(orphan);
  await expect.poll(() => health(instance.url)).toBe(200);
  await instance.stop();
  expect(findPostmaster(folder.path)).toBeNull();
});

test("a database from a newer release is refused untouched", async () => {
  const instance = await startInstance();
  await instance.sql("INSERT INTO whocan.migrations (hash) VALUES ('of a later release')");
  const tables = ["migrations", "settings", "setup_links"].map((name) => `SELECT xmin::text FROM whocan.${name}`);
  const rowVersions = () => instance.sql(tables.join(" UNION ALL "));
  const before = await rowVersions();
  for (const args of [["start"], ["user", "add", "--email", "ada@example.com"]]) {
    const { code, stderr } = await instance.cli(args);
    expect(stderr).toMatch(/whocan: This database was migrated by a newer release .*\n$/);
    expect(code).toBe(2);
  }
  expect(await rowVersions()).toEqual(before);
  expect(await instance.sql("SELECT FROM hubstudio.users")).toEqual([]);
  await instance.stop();
});

test("the URL from db-url works with no server up, until --stop", async () => {
  const [first, second] = await Promise.all([onFolder(["db-url"]), onFolder(["db-url", "--json"])]);
  const url = first.stdout.trim();
  expect(JSON.parse(second.stdout)).toEqual({ url });
  expect(await runSql(url, "SELECT count(*)::int AS users FROM hubstudio.users")).toEqual([{ users: 0 }]);
  expect((await onFolder(["db-url", "--stop"])).code).toBe(0);
  expect(findPostmaster(folder.path)).toBeNull();
});

test("the set-up link opens in a browser, and the log has its request id but not its token", async ({ page }) => {
  const instance = await startInstance();
  const response = await page.goto(instance.setupLink);
  await expect(page.getByRole("heading").first()).toBeVisible();
  const id = response!.headers()["x-request-id"];
  const { stderr } = await instance.stop();
  const line = stderr.split("\n").find((text) => text.includes(id));
  expect(JSON.parse(line!)).toMatchObject({ method: "GET", path: "/setup", status: 200 });
  expect(stderr).not.toContain(new URL(instance.setupLink).searchParams.get("token"));
});
