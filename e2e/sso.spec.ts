import type { Page } from "@playwright/test";
import { expectAccessible } from "./support/accessibility";
import { ADMIN, test as base, expect } from "./support/fixtures";
import { confirm } from "./support/grants";
import { startIdentityProvider } from "./support/identity-provider";
import { formAlert, signedInAs } from "./support/sign-in-form";

const test = base.extend<object, { provider: Awaited<ReturnType<typeof startIdentityProvider>> }>({
  provider: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's dependencies from this pattern.
    async ({}, use) => {
      const provider = await startIdentityProvider();
      await use(provider);
      provider.stop();
    },
    { scope: "worker" },
  ],
  settings: [({ provider }, use) => use({ ...provider.settings, OIDC_NAME: "Example ID" }), { scope: "worker" }],
});

const SAM = "sam@larkspur.example";

async function chooseSubject(page: Page, subject: string) {
  await page.getByLabel("Subject").fill(subject);
  await page.getByRole("button", { name: "Continue" }).click();
}

async function signOn(page: Page, subject: string) {
  await page.goto("about:blank");
  await page.context().clearCookies();
  await page.goto("/sign-in?callbackUrl=/account");
  await page.getByRole("button", { name: "Continue with Example ID" }).click();
  await chooseSubject(page, subject);
}

test("links by verified email, and goes by subject from then on", async ({ page, app, provider }) => {
  const accounts = {
    sam: { email: SAM.toUpperCase(), email_verified: true },
    successor: { email: SAM, email_verified: true },
  };
  provider.serve(app.url, accounts);
  await signOn(page, "sam");
  await expect(page.getByText("Linked.", { exact: true })).toBeVisible();
  expect(await signedInAs(page)).toBe(SAM);

  accounts.sam.email = ADMIN.email;
  await signOn(page, "sam");
  await expect(page).toHaveURL("/account");
  expect(await signedInAs(page)).toBe(SAM);

  await signOn(page, "successor");
  await expect(formAlert(page)).toContainText("linked to another identity");

  await signOn(page, "sam");
  await page.getByRole("button", { name: "Reset link" }).click();
  await expectAccessible(page);
  await confirm(page, "Reset");
  await signOn(page, "successor");
  await expect(page.getByText("Linked.", { exact: true })).toBeVisible();
  expect(app.output.stderr).not.toMatch(/eyJ|a client secret/);
});

test("refuses with a reason", async ({ page, app, provider }) => {
  const accounts = {
    stranger: { email: "stranger@example.com", email_verified: true },
    unverified: { email: SAM, email_verified: false },
  };
  provider.serve(app.url, accounts, { claimsInIdToken: true });
  const reasons = { stranger: "Nobody in Whocan has your email", unverified: "has not verified", cancel: "cancelled" };
  for (const [subject, reason] of Object.entries(reasons)) {
    await signOn(page, subject);
    await expect(formAlert(page)).toContainText(reason);
    expect(await signedInAs(page)).toBeNull();
  }
});

test("without email_verified, a person links from their account page", async ({ page, app, provider, signIn }) => {
  provider.serve(app.url, { sam: { email: SAM } });
  await signOn(page, "sam");
  await expect(formAlert(page)).toContainText("does not say whether");

  await page.context().clearCookies();
  await signIn(page, SAM);
  await page.goto("/account");
  await page.getByRole("button", { name: "Link single sign-on" }).click();
  await chooseSubject(page, "sam");
  await expect(page.getByText("Linked.", { exact: true })).toBeVisible();

  await signOn(page, "sam");
  await expect(page).toHaveURL("/account");
  expect(await signedInAs(page)).toBe(SAM);
});
