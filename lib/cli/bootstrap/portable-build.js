// Next derives the ids of server actions and of entry modules from absolute paths. Instances built in different
// folders would then refuse each other's actions and lack each other's scripts.
import { createHash } from "node:crypto";
import path from "node:path";
import { fileURLToPath } from "node:url";

/**
 * A webpack loader that runs ahead of Next's compiler, and shows it the same path for a file in every checkout.
 * @this {{ resourcePath: string, rootContext: string }}
 * @param {string} source
 * @returns {string}
 */
export default function hideCheckoutPath(source) {
  if (/^["']use server["']/m.test(source)) {
    this.resourcePath = path.join("/whocan", path.relative(this.rootContext, this.resourcePath));
  }
  return source;
}

/**
 * The little of webpack that is used here; Next ships it without types.
 * @typedef {{ identifier(): string }} Module
 * @typedef {{ setModuleId(module: Module, id: string): void }} ChunkGraph
 * @typedef {{ chunkGraph: ChunkGraph, hooks: { beforeModuleIds: Hook<Iterable<Module>> } }} Compilation
 * @typedef {{ context: string, hooks: { compilation: Hook<Compilation> } }} Compiler
 * @typedef {{ module: { rules: object[] }, plugins: object[] }} Configuration
 */
/**
 * @template T
 * @typedef {{ tap(name: string, listener: (value: T) => void): void }} Hook
 */

/**
 * A webpack plugin.
 * @param {Compiler} compiler
 * @returns {void}
 */
function nameEntryModules({ context, hooks }) {
  hooks.compilation.tap("whocan", (compilation) => {
    compilation.hooks.beforeModuleIds.tap("whocan", (modules) => {
      for (const entry of modules) {
        // Webpack makes plain paths relative by itself, but not those in a loader's query.
        if (!entry.identifier().includes(encodeURIComponent(context))) continue;
        const name = entry.identifier().replaceAll(context, "").replaceAll(encodeURIComponent(context), "");
        compilation.chunkGraph.setModuleId(entry, createHash("sha256").update(name).digest("base64url").slice(0, 8));
      }
    });
  });
}

/**
 * Makes what the browser sees of a production build the same wherever it is built.
 * @param {Configuration} config
 * @param {{ dev: boolean, dir: string, isServer: boolean }} build
 * @returns {Configuration}
 */
export function makePortable(config, { dev, dir, isServer }) {
  if (dev) return config;
  const loader = fileURLToPath(import.meta.url);
  config.module.rules.push({ enforce: "pre", test: /\.ts$/, include: path.join(dir, "lib"), loader });
  if (!isServer) config.plugins.push({ apply: nameEntryModules });
  return config;
}
