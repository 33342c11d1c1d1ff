// Locks between processes that survive `kill -9`. A claim is an empty file named after its process, so it lapses
// with that process, and clearing a lapsed claim can never remove a live one.
// Plain JavaScript, because the bootstrap needs it before anything is installed.
import { randomUUID } from "node:crypto";
import { mkdirSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import { setTimeout as delay } from "node:timers/promises";
import { processStart } from "./processes.js";

/**
 * Adds this process to those that claim a folder.
 * @param {string} folder
 * @returns {() => void} withdraws the claim
 */
export function claim(folder) {
  mkdirSync(folder, { recursive: true });
  const file = path.join(folder, [process.pid, processStart(process.pid), randomUUID()].join("_"));
  writeFileSync(file, "");
  return () => rmSync(file, { force: true });
}

/**
 * The process id behind each live claim on a folder.
 * @param {string} folder
 * @returns {number[]}
 */
export function claimants(folder) {
  mkdirSync(folder, { recursive: true });
  return readdirSync(folder).flatMap((name) => {
    const [pid, startedAt] = name.split("_");
    if (startedAt && processStart(Number(pid)) === startedAt) return [Number(pid)];
    rmSync(path.join(folder, name), { force: true });
    return [];
  });
}

/**
 * Runs `work` as the folder's only claimant, waiting for its turn.
 * @template T
 * @param {string} folder
 * @param {() => T | Promise<T>} work
 * @returns {Promise<T>}
 */
export async function exclusively(folder, work) {
  for (;;) {
    const withdraw = claim(folder);
    try {
      if (claimants(folder).length === 1) return await work();
    } finally {
      withdraw();
    }
    await delay(20 + Math.random() * 60);
  }
}
