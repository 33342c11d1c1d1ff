import { answersOtherThan, askEveryRoute, callerOf, UNAVAILABLE } from "./support/decision-routes";
import { ADMIN, expect, test as base } from "./support/fixtures";
import { allowed, button, cell, REVENUE_MATRIX, saveDraft } from "./support/grants";
import { startInstance } from "./support/instance";
import { startRelay } from "./support/relay";
import { submitSignIn } from "./support/sign-in-form";

const test = base.extend<{ site: { url: string; relay: Awaited<ReturnType<typeof startRelay>> } }>({
  site: async ({ app }, use) => {
    const relay = await startRelay(app.databaseUrl);
    const instance = await startInstance({ databaseUrl: relay.url });
    await use({ url: instance.url, relay });
    await instance.stop();
    relay.stop();
  },
});

test("while the database is down every decision is a 503, and afterwards service resumes", async ({ app, site }) => {
  const call = callerOf(site.url, await app.token());
  expect(await answersOtherThan(200, call, ADMIN.email)).toEqual([]);
  site.relay.cut();
  for (const { path, status, body } of await askEveryRoute(call, ADMIN.email)) {
    expect({ status, body }, path).toEqual({ status: 503, body: UNAVAILABLE });
  }
  site.relay.open();
  expect(await answersOtherThan(200, call, ADMIN.email)).toEqual([]);
});

test("pages say that the database is down, and keep a draft", async ({ app, site, page, expectConsoleError }) => {
  expectConsoleError(/503/);
  await page.goto(site.url + REVENUE_MATRIX);
  await submitSignIn(page, ADMIN.email, ADMIN.password);
  await cell(page, "Edit dashboard for Data platform").click();
  await expect(page.getByText("1 change: 4 people gain access")).toBeVisible();

  site.relay.cut();
  const other = await page.context().newPage();
  await other.goto(`${site.url}/groups`);
  await expect(other.getByText(UNAVAILABLE.message)).toBeVisible();
  await other.close();
  // Coming back to the tab reloads its lists.
  const reloaded = page.waitForResponse((response) => response.status() === 503);
  await page.evaluate(() => window.dispatchEvent(new Event("visibilitychange")));
  await reloaded;
  await button(page, "Review and save").click();
  await expect(page.getByRole("dialog").getByText(UNAVAILABLE.message)).toBeVisible();
  await button(page, "Cancel").click();

  site.relay.open();
  await saveDraft(page);
  expect(await allowed(app, "jun", "dashboard.edit", "7")).toBe(true);
  await page.close();
});
