import { ADMIN, expect, test } from "./support/fixtures";
import { signedInAs } from "./support/sign-in-form";

test("a token is shown once, works, and stops when revoked", async ({ page, app, signIn }) => {
  await signIn(page);
  await page.goto("/account");
  await expect(page.getByText("No tokens")).toBeVisible();
  await page.getByRole("button", { name: "New token" }).click();
  await page.getByLabel("Name").fill("Billing <b>service</b>");
  await page.getByRole("button", { name: "Create token" }).click();
  const token = await page.getByText(/^whocan_/).innerText();
  await page.getByRole("button", { name: "Done" }).click();

  await expect(page.getByRole("row", { name: "Billing <b>service</b>" })).toContainText("Read-only");
  await expect(page.getByText(token)).toHaveCount(0);
  expect((await app.api("GET", "/api/groups", undefined, token)).status).toBe(200);
  expect((await app.api("POST", "/api/groups", { name: "New" }, token)).body.error).toBe("read_only_token");

  await page.getByRole("button", { name: "Revoke Billing" }).click();
  await page.getByRole("dialog").getByRole("button", { name: "Revoke" }).click();
  await expect(page.getByText("No tokens")).toBeVisible();
  expect((await app.api("GET", "/api/groups", undefined, token)).status).toBe(401);
});

test("changing the password needs the current one, and ends the other sessions", async ({
  page,
  browser,
  app,
  signIn,
}) => {
  const elsewhere = await browser.newPage();
  await signIn(elsewhere);
  await elsewhere.goto(`${app.url}/api/health`);
  await signIn(page);
  await page.goto("/account");
  await page.getByRole("button", { name: "Change password" }).click();
  await page.getByLabel("Current password").fill("a wrong guess");
  await page.getByLabel("New password").fill("a better password");
  await page.getByRole("button", { name: "Save password" }).click();
  await expect(page.getByText("The current password is wrong.")).toBeVisible();
  expect(await signedInAs(elsewhere)).toBe(ADMIN.email);

  await page.getByLabel("Current password").fill(ADMIN.password);
  await page.getByRole("button", { name: "Save password" }).click();
  await expect(page.getByText("Password changed")).toBeVisible();
  expect([await signedInAs(page), await signedInAs(elsewhere)]).toEqual([ADMIN.email, null]);
  await elsewhere.close();
});

test("an admin issues a password link from a person's page", async ({ page, signIn }) => {
  await signIn(page);
  await page.goto("/people/19?tab=sign-in");
  await page.getByRole("button", { name: "Issue password link" }).click();
  const link = await page.getByText("/set-password?token=").innerText();

  await page.goto(link);
  await page.getByLabel("New password").fill("chosen by Sam");
  await page.getByRole("button", { name: "Set password" }).click();
  await expect.poll(() => signedInAs(page)).toBe("sam@larkspur.example");
});
