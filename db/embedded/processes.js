// Plain JavaScript, because the bootstrap needs it before anything is installed.
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";

/**
 * When a live process started, or null if there is none.
 * A zombie counts as gone: a container without an init process never reaps it.
 * The start time tells a process from a later one that was given the same id.
 * @param {number} pid
 * @returns {string | null}
 */
export function processStart(pid) {
  if (!Number.isInteger(pid) || pid <= 0) return null;
  return process.platform === "linux" ? startThroughProc(pid) : startThroughPs(pid);
}

/**
 * @param {number} pid
 * @returns {string | null}
 */
function startThroughProc(pid) {
  let stat;
  try {
    stat = readFileSync(`/proc/${pid}/stat`, "utf8");
  } catch {
    return null;
  }
  const fields = stat.slice(stat.lastIndexOf(")") + 2).split(" ");
  if (fields[0] === "Z" || fields[0] === "X") return null;
  return fields[19] ?? null;
}

/**
 * @param {number} pid
 * @returns {string | null}
 */
function startThroughPs(pid) {
  const { stdout, error } = spawnSync("ps", ["-o", "state=,lstart=", "-p", String(pid)], {
    encoding: "utf8",
    env: { ...process.env, LC_ALL: "C", TZ: "UTC" },
  });
  if (error) throw new Error("Whocan needs Linux or macOS. On Windows, run it under WSL.", { cause: error });
  const [state, ...fields] = stdout.trim().split(/\s+/);
  if (!state || state.startsWith("Z")) return null;
  return fields.join("").replaceAll(":", "");
}
