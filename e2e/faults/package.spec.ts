import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "@playwright/test";
import { findPostmaster } from "../../db/embedded/postmaster";
import { inProject, ROOT } from "../../lib/cli/bootstrap/project.js";
import { startInstance, temporaryFolder } from "../support/instance";
import { launch } from "../support/process";

const USES_CLIENT = `
import { WhocanError } from "whocan/client";
import type { Decision } from "whocan/client";
export const allowed = (decision: Decision): boolean => decision.allowed;
// @ts-expect-error The types are real, not "any".
export const wrong = (decision: Decision): number => decision.allowed;
console.log(typeof WhocanError);
`;

async function run(command: string[], cwd: string) {
  // Under npm, the project's own location is passed down as a setting.
  const { code, stdout, stderr } = await launch(command, { npm_config_local_prefix: undefined }, { cwd }).finished;
  expect(code, `${command.join(" ")}\n${stdout}${stderr}`).toBe(0);
  return stdout.trim();
}

const sources = {
  "a tarball": async (folder: string) =>
    path.join(folder, await run(["npm", "pack", "--silent", "--pack-destination", folder], ROOT)),
  // This installs the last commit, without uncommitted edits.
  "a git URL": async () => `git+${pathToFileURL(ROOT)}#${await run(["git", "rev-parse", "HEAD"], ROOT)}`,
};

for (const [name, locate] of Object.entries(sources)) {
  test(`installed from ${name}, it serves, has a typed client and keeps its data`, async ({ page }) => {
    const [project, data] = [temporaryFolder(), temporaryFolder()];
    const cwd = project.path;
    const start = () => startInstance({ dataDir: data.path, command: ["npx", "--no", "--", "whocan"], cwd });
    try {
      fs.writeFileSync(path.join(cwd, "package.json"), '{ "type": "module" }');
      await run(["npm", "install", await locate(cwd)], cwd);

      fs.writeFileSync(path.join(cwd, "use.ts"), USES_CLIENT);
      await run([inProject("node_modules/.bin/tsc"), "--strict", "--module", "nodenext", "use.ts"], cwd);
      expect(await run([process.execPath, "use.js"], cwd)).toBe("function");

      const first = await start();
      expect((await page.goto(first.setupLink))?.status()).toBe(200);
      await expect(page.getByRole("heading").first()).toBeVisible();
      await first.sql("INSERT INTO hubstudio.groups (name) VALUES ('Kept')");
      await first.stop();
      expect(findPostmaster(data.path)).toBeNull();

      // From git, reinstalling would be a second build that shows nothing more.
      if (name === "a tarball") await run(["npm", "ci"], cwd);
      const second = await start();
      expect(await second.sql("SELECT name FROM hubstudio.groups")).toEqual([{ name: "Kept" }]);
      await second.stop();
    } finally {
      await Promise.all([project.remove(), data.remove()]);
    }
  });
}
