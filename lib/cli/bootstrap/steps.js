import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { claimants, exclusively } from "../../../db/embedded/claims.js";
import { inProject, ROOT } from "./project.js";

/**
 * @param {string} message
 * @returns {void}
 */
export function progress(message) {
  process.stderr.write(`${message}\n`);
}

/**
 * Runs `make` unless its result is current. Of several processes that arrive together, one does the work.
 * @param {string} name
 * @param {() => boolean} isCurrent
 * @param {() => Promise<void>} make
 * @returns {Promise<void>}
 */
export async function ensure(name, isCurrent, make) {
  if (isCurrent()) return;
  const lock = inProject(`dist/locks/${name}`);
  if (claimants(lock).length > 0) progress(`Waiting for another process to finish the ${name}`);
  await exclusively(lock, () => (isCurrent() ? undefined : make()));
}

/**
 * Runs `make` unless the stamp file says that it last succeeded on sources with this hash.
 * @param {string} name
 * @param {string} stamp
 * @param {string} hash
 * @param {() => Promise<void>} make
 * @returns {Promise<void>}
 */
export function ensureBuilt(name, stamp, hash, make) {
  const file = inProject(stamp);
  return ensure(
    name,
    () => existsSync(file) && readFileSync(file, "utf8") === hash,
    async () => {
      rmSync(file, { force: true });
      await make();
      writeFileSync(file, hash);
    },
  );
}

/**
 * Runs a tool in the project with its output on standard error. It stops when this process is told to.
 * @param {string} label
 * @param {string} program
 * @param {string[]} args
 * @param {NodeJS.ProcessEnv} [env]
 * @returns {Promise<void>}
 */
export async function runTool(label, program, args, env = process.env) {
  const child = spawn(program, args, { cwd: ROOT, env, stdio: ["ignore", 2, 2] });
  const stop = () => child.kill();
  process.on("SIGINT", stop).on("SIGTERM", stop).on("exit", stop);
  try {
    const [code] = await once(child, "exit");
    if (child.killed) throw new Error(`${label} was interrupted.`);
    if (code !== 0) throw new Error(`${label} failed. Its output is above.`);
  } finally {
    process.off("SIGINT", stop).off("SIGTERM", stop).off("exit", stop);
  }
}
