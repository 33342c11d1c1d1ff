import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { setTimeout as delay } from "node:timers/promises";
import { accessOnFreePort } from "./access";
import { clusterDir } from "./cluster";
import type { Installation } from "./installation";
import { processStart } from "./processes.js";

const POLL_MS = 15;
const LEFTOVER_PATIENCE_MS = 60_000;
const STOP_PATIENCE_MS = 30_000;
// Recovery needs room for a new file of the write-ahead log, which has 16 MB.
const FULL_BELOW_BYTES = 20_000_000;
const MAX_LOG_BYTES = 10_000_000;

type Postmaster = { pid: number; ready: boolean };

function pidFile(dataDir: string): string {
  return path.join(clusterDir(dataDir), "postmaster.pid");
}

function identityFile(dataDir: string): string {
  return path.join(dataDir, "locks", "postmaster");
}

/** A process id alone could be a stranger's after a reboot, or the original's in a copy of the folder. */
function identify(dataDir: string, pid: number): string | null {
  const startedAt = processStart(pid);
  return startedAt && [pid, startedAt, fs.statSync(clusterDir(dataDir)).ino].join(" ");
}

function readIfPresent(file: string): string {
  try {
    return fs.readFileSync(file, "utf8");
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ENOENT") return "";
    throw error;
  }
}

/** The server that runs on this folder, whichever Whocan process started it. */
export function findPostmaster(dataDir: string): Postmaster | null {
  const identity = readIfPresent(identityFile(dataDir));
  const pid = Number.parseInt(identity);
  if (identify(dataDir, pid) !== identity) return null;
  return { pid, ready: readIfPresent(pidFile(dataDir)).split("\n")[7]?.trim() === "ready" };
}

/** Waits out a server that is starting, recovering or stopping, and says whether one is up afterwards. */
export async function isUp(dataDir: string): Promise<boolean> {
  for (let found = findPostmaster(dataDir); found; found = findPostmaster(dataDir)) {
    if (found.ready) return true;
    await delay(POLL_MS);
  }
  return false;
}

export async function startPostmaster(dataDir: string, installation: Installation): Promise<void> {
  const logFile = path.join(dataDir, "postgres.log");
  const deadline = Date.now() + LEFTOVER_PATIENCE_MS;
  while (!(await launch(dataDir, installation, logFile))) {
    // Asked first, because a full disk also keeps the cause out of the log.
    const { bavail, bsize } = fs.statfsSync(dataDir);
    if (bavail * bsize < FULL_BELOW_BYTES) throw diskFull(dataDir);
    const lines = fs.readFileSync(logFile, "utf8").trim().split("\n");
    const cause = lines.slice(-6).findLast((line) => /FATAL|PANIC/.test(line)) ?? lines.at(-1) ?? "";
    // The children of a killed server hold its memory until they notice that it is gone.
    if (!cause.includes("still in use") || Date.now() > deadline) {
      throw new Error(`PostgreSQL did not start: ${cause.replace(/^.*(FATAL|PANIC):\s*/, "")} (see ${logFile})`);
    }
    await delay(200);
  }
}

function diskFull(dataDir: string): Error {
  return new Error(`PostgreSQL cannot start, because the disk that holds ${dataDir} is full. Free some space on it.`);
}

async function launch(dataDir: string, installation: Installation, logFile: string): Promise<boolean> {
  // PostgreSQL would take a zombie, or a stranger with the old process id, for a live server.
  fs.rmSync(pidFile(dataDir), { force: true });
  if ((fs.statSync(logFile, { throwIfNoEntry: false })?.size ?? 0) > MAX_LOG_BYTES) {
    fs.renameSync(logFile, `${logFile}.old`);
  }
  const { port } = await accessOnFreePort(dataDir);
  const [program, args, options] = installation.command("postgres", clusterDir(dataDir), ["-p", String(port)]);
  const log = fs.openSync(logFile, "a", 0o600);
  // Detached, so that Ctrl-C does not reach it before the requests in flight have finished.
  const child = spawn(program, args, { ...options, detached: true, stdio: ["ignore", log, log] });
  fs.closeSync(log);
  try {
    if (child.pid) fs.writeFileSync(identityFile(dataDir), identify(dataDir, child.pid) ?? "");
  } catch (error) {
    // Nobody could find it again to stop it.
    child.kill("SIGQUIT");
    throw (error as NodeJS.ErrnoException).code === "ENOSPC" ? diskFull(dataDir) : error;
  }
  await once(child, "spawn");
  child.unref();
  while (child.exitCode === null && child.signalCode === null) {
    if (findPostmaster(dataDir)?.ready) return true;
    await delay(POLL_MS);
  }
  return false;
}

/** Asks for a fast shutdown, then for an immediate one. Neither loses a committed change. */
export async function stopPostmaster(dataDir: string): Promise<void> {
  for (const signal of ["SIGINT", "SIGQUIT"]) {
    const found = findPostmaster(dataDir);
    if (!found) return;
    process.kill(found.pid, signal);
    const deadline = Date.now() + STOP_PATIENCE_MS;
    while (processStart(found.pid) && Date.now() < deadline) await delay(POLL_MS);
  }
  if (findPostmaster(dataDir)) throw new Error(`PostgreSQL in ${dataDir} does not stop.`);
}
