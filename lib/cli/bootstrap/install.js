import { existsSync, readFileSync } from "node:fs";
import { inProject } from "./project.js";
import { ensure, progress, runTool } from "./steps.js";

/**
 * @param {string} lockFile
 * @returns {Record<string, { version?: string, optional?: boolean }>}
 */
function packagesIn(lockFile) {
  return JSON.parse(readFileSync(inProject(lockFile), "utf8")).packages;
}

/**
 * Compares the lock file with npm's own record of what it installed, which it writes last.
 * @returns {boolean}
 */
function isInstalled() {
  const record = "node_modules/.package-lock.json";
  if (!existsSync(inProject(record))) return false;
  const installed = packagesIn(record);
  return Object.entries(packagesIn("package-lock.json")).every(
    ([folder, { version, optional }]) =>
      folder === "" || optional || (installed[folder]?.version === version && existsSync(inProject(folder))),
  );
}

/** @returns {Promise<void>} */
export function ensureInstalled() {
  return ensure("installation", isInstalled, () => {
    progress("Installing dependencies");
    // The build needs the development packages even under NODE_ENV=production. None needs its install script.
    const flags = ["--include=dev", "--include=optional", "--ignore-scripts", "--no-audit", "--no-fund"];
    return runTool("Installing dependencies", "npm", ["ci", "--no-dry-run", "--no-global", ...flags]);
  });
}
