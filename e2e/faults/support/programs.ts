import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { expect } from "@playwright/test";
import { runSql } from "../../../db/testing/server";

const idOfNobody = (flag: string) => Number(execFileSync("id", [flag, "nobody"]));

/** Neither PostgreSQL nor PgBouncer runs as root. */
const ACCOUNT = process.getuid?.() === 0 ? { uid: idOfNobody("-u"), gid: idOfNobody("-g") } : undefined;
const OPTIONS = { ...ACCOUNT, cwd: "/", env: { LC_ALL: "C.UTF-8", NODE_ENV: "test" } } as const;

/** The first of these files that exists. */
export function installed(debianPackage: string, ...files: string[]) {
  const found = files.find((file) => fs.existsSync(file));
  if (!found) throw new Error(`The fault tests need the Debian package ${debianPackage}. Install it with apt.`);
  return found;
}

/** A folder that the servers' account owns. */
export function serverFolder() {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "whocan-faults-"));
  if (ACCOUNT) fs.chownSync(folder, ACCOUNT.uid, ACCOUNT.gid);
  return folder;
}

export function runAsServer(program: string, args: string[]) {
  execFileSync(program, args, { ...OPTIONS, stdio: "pipe" });
}

/** Starts a server, and waits until it answers at the URL. `stop` also removes its folder. */
export async function startServer(program: string, args: string[], folder: string, url: string) {
  const child = spawn(program, args, { ...OPTIONS, stdio: ["ignore", "ignore", "pipe"] });
  const exited = once(child, "exit");
  let log = "";
  child.stderr.on("data", (text) => (log += text));
  const quit = () => child.kill("SIGQUIT");
  process.on("exit", quit);
  await expect(() => runSql(url, "select").catch((error) => Promise.reject(new Error(`${error}\n${log}`)))).toPass({
    intervals: [100],
    timeout: 30_000,
  });
  return {
    pid: child.pid!,
    async stop() {
      process.off("exit", quit);
      quit();
      await exited;
      fs.rmSync(folder, { recursive: true, force: true });
    },
  };
}

/** Signals a process and its children. */
export function signalFamily(pid: number, signal: NodeJS.Signals) {
  const children = fs.readdirSync("/proc").filter((name) => parentOf(name) === pid);
  for (const member of [pid, ...children.map(Number)]) {
    try {
      process.kill(member, signal);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "ESRCH") throw error;
    }
  }
}

function parentOf(pid: string) {
  try {
    return /^\d+$/.test(pid) && Number(/^PPid:\s*(\d+)/m.exec(fs.readFileSync(`/proc/${pid}/status`, "utf8"))?.[1]);
  } catch {
    return undefined;
  }
}

/** The local ports of the TCP sockets that some process still holds open. A closed one has no inode. */
export function heldPorts(towards: string) {
  const rows = fs.readFileSync("/proc/net/tcp", "utf8").trim().split("\n").slice(1);
  const portOf = (address: string) => Number.parseInt(address.split(":")[1], 16);
  return rows
    .map((row) => row.trim().split(/\s+/))
    .filter((fields) => fields[9] !== "0" && portOf(fields[2]) === Number(new URL(towards).port))
    .map((fields) => portOf(fields[1]));
}
