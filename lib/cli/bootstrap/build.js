// `npm run build`, and with --package npm's `prepare` script.
import { realpathSync, rmSync } from "node:fs";
import { ensureBundle } from "./bundle.js";
import { buildClient } from "./client.js";
import { ensurePages } from "./pages.js";
import { inProject, ROOT } from "./project.js";

/**
 * npm also runs `prepare` after a plain install in the checkout, where the build can wait for the first start.
 * @returns {boolean}
 */
function isPlainInstall() {
  const { npm_command: command, npm_config_local_prefix: prefix, _PACOTE_NO_PREPARE_: fromGit } = process.env;
  return !fromGit && command !== "pack" && command !== "publish" && !!prefix && realpathSync(prefix) === ROOT;
}

const packaging = process.argv.includes("--package");

if (!packaging || !isPlainInstall()) {
  // Chunks of earlier bundles stay for the processes that still use them, but must not ship.
  if (packaging) rmSync(inProject("dist/cli"), { recursive: true, force: true });
  await ensureBundle();
  await Promise.all([buildClient(), ensurePages()]);
}
