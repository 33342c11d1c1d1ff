// Installs the peers, builds Whocan, then bundles and runs main.ts.
import { build } from "esbuild";
import { bundleOptions } from "../../lib/cli/bootstrap/bundle.js";
import { hashSources, inProject } from "../../lib/cli/bootstrap/project.js";
import { ensureBuilt, runTool } from "../../lib/cli/bootstrap/steps.js";

const install = [
  "ci",
  "--prefix",
  inProject("e2e/bench"),
  "--ignore-scripts",
  "--no-audit",
  "--no-fund",
  "--loglevel=error",
];
await ensureBuilt("peers", "e2e/bench/node_modules/source-hash", hashSources(["e2e/bench/package-lock.json"]), () =>
  runTool("Installing the peers", "npm", install),
);

const options = bundleOptions("dist/bench");
await build({ ...options, entryPoints: ["e2e/bench/main.ts"], external: [...options.external, "@playwright/test"] });
await import(inProject("dist/bench/main.js"));
