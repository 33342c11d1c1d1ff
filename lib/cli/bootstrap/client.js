import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import { inProject, ROOT } from "./project.js";
import { runTool } from "./steps.js";

const ENTRY = "lib/client/index.ts";

/**
 * Builds `whocan/client`: one module, and its declarations.
 * @returns {Promise<void>}
 */
export async function buildClient() {
  const outdir = inProject("dist/client");
  rmSync(outdir, { recursive: true, force: true });
  const { build } = await import("esbuild");
  await build({ absWorkingDir: ROOT, entryPoints: [ENTRY], outdir, bundle: true, format: "esm", target: "es2022" });
  await runTool("Declaring the client's types", process.execPath, [
    inProject("node_modules/typescript/bin/tsc"),
    ...["--ignoreConfig", "--declaration", "--emitDeclarationOnly", "--skipLibCheck", "--outDir", outdir, ENTRY],
  ]);
  // Node's module resolution wants an extension on each relative import.
  for (const name of readdirSync(outdir).filter((file) => file.endsWith(".d.ts"))) {
    const file = path.join(outdir, name);
    writeFileSync(file, readFileSync(file, "utf8").replace(/((?:from |import\()"\.\/[\w-]+)"/g, '$1.js"'));
  }
}
