// `npm run dev`. Next reloads the pages by itself; an edit to the API or to what it imports restarts the server.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { bundleOptions } from "./bundle.js";
import { ensureInstalled } from "./install.js";
import { inProject } from "./project.js";

/** @type {import("node:child_process").ChildProcess | undefined} */
let server;

/** @returns {Promise<void>} */
async function stopServer() {
  if (server?.kill()) await once(server, "exit");
}

/**
 * @param {import("esbuild").BuildResult} result
 * @returns {Promise<void>}
 */
async function restartServer({ errors }) {
  if (errors.length > 0) return;
  await stopServer();
  server = spawn(process.execPath, [inProject("dist/dev/main.js"), "start", "--dev"], { stdio: "inherit" });
  server.on("exit", function quitIfItFailed(code) {
    if (!server?.killed) process.exit(code ?? 2);
  });
}

await ensureInstalled();
const { context } = await import("esbuild");
const bundler = await context({
  ...bundleOptions("dist/dev"),
  plugins: [{ name: "restart", setup: (build) => build.onEnd(restartServer) }],
});
for (const signal of ["SIGINT", "SIGTERM"]) {
  process.on(signal, () => Promise.allSettled([bundler.dispose(), stopServer()]).then(() => process.exit()));
}
await bundler.watch();
