import { test as base, expect } from "@playwright/test";
import { callerOf, type Caller } from "../../support/decision-routes";
import type { Instance } from "../../support/instance";
import { startPostgres, type Postgres } from "./servers";

export { expect };

type Stoppable = { stop(): unknown };

export const test = base.extend<{
  /** Stops what it is given when the test ends, the last first. */
  own: <Thing extends Stoppable>(thing: Thing | Promise<Thing>) => Promise<Thing>;
  postgres: Postgres;
}>({
  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's dependencies from this pattern.
  own: async ({}, use) => {
    const owned: Stoppable[] = [];
    await use(async (thing) => {
      owned.unshift(await thing);
      return thing;
    });
    for (const thing of owned) await thing.stop();
  },
  postgres: async ({ own }, use) => use(await own(startPostgres())),
});

export const ADMIN = { email: "root@example.com", password: "a password for tests" };
export const MEMBER = "mel@example.com";

/** Adds ADMIN, and MEMBER, whom group 1 lets edit dashboard 7. Group 2 is empty. */
export async function seed(instance: Instance) {
  const added = await instance.cli(
    ["user", "add", "--email", ADMIN.email, "--superadmin", "--password-stdin"],
    ADMIN.password,
  );
  expect(added.code, added.stderr).toBe(0);
  await instance.sql(`
    insert into hubstudio.users (user_id, email) values (1, '${MEMBER}');
    insert into hubstudio.groups (group_id, name) values (1, 'Editors'), (2, 'Others');
    insert into hubstudio.user_groups (user_id, group_id) values (1, 1);
    insert into hubstudio.group_permissions (group_id, permission_type, target_id) values (1, 'dashboard.edit', '7')`);
  const token = (await instance.cli(["token", "create", "--user", ADMIN.email])).stdout.trim();
  return { token, call: callerOf(instance.url, token) };
}

export async function mayEdit(call: Caller, target_id = "7") {
  return (await call("POST", "/api/check", { user: MEMBER, permission: "dashboard.edit", target_id })).body.allowed;
}

export function grant(call: Caller, target_id: string) {
  return call("POST", "/api/groups/1/permissions", { permission: "dashboard.edit", target_id });
}

export function revoke(call: Caller, target_id: string) {
  return call("DELETE", `/api/groups/1/permissions?permission=dashboard.edit&target_id=${target_id}`);
}
