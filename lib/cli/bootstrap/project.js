// This folder is plain JavaScript on Node's own modules, because it runs before anything is installed.
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";

/**
 * @param {string} folder
 * @returns {string}
 */
function nearestPackage(folder) {
  return existsSync(path.join(folder, "package.json")) ? folder : nearestPackage(path.dirname(folder));
}

/** The checkout or the installed package, whether this file runs from source or from the bundle. */
export const ROOT = nearestPackage(path.dirname(fileURLToPath(import.meta.url)));

/**
 * @param {string} relative
 * @returns {string}
 */
export function inProject(relative) {
  return path.join(ROOT, relative);
}

/**
 * A hash of the names and contents of these files and folders, tests aside.
 * @param {string[]} entries
 * @returns {string}
 */
export function hashSources(entries) {
  const hash = createHash("sha256");
  for (const file of entries.flatMap(listFiles)) {
    hash.update(`${file}\0`).update(readFileSync(inProject(file)));
  }
  return hash.digest("hex").slice(0, 20);
}

/**
 * @param {string} entry
 * @returns {string[]}
 */
function listFiles(entry) {
  const stats = statSync(inProject(entry), { throwIfNoEntry: false });
  if (!stats || /\.test\.tsx?$/.test(entry)) return [];
  if (!stats.isDirectory()) return [entry];
  const names = readdirSync(inProject(entry)).sort();
  return names.flatMap((name) => listFiles(`${entry}/${name}`));
}
