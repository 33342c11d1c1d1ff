import { expect, test } from "./support/fixtures";
import { allowed, button, cell, choose, confirm, REVENUE_MATRIX } from "./support/grants";

test.beforeEach(({ page, signIn }) => signIn(page));

test("deleting a resource removes its grants, so that its id inherits nothing", async ({ page, app }) => {
  await page.goto("/resources");
  await button(page, "Register resource").click();
  await page.getByLabel("Name", { exact: true }).fill("Margins");
  await page.getByLabel("Id", { exact: true }).fill("7");
  await button(page, "Register").click();
  await expect(page.getByRole("dialog")).toContainText("already belongs to “Quarterly revenue”");
  await button(page, "Cancel").click();

  expect(await allowed(app, "uma", "dashboard.edit", "7")).toBe(true);
  await choose(page, "Quarterly revenue", "Delete");
  await expect(page.getByRole("dialog")).toContainText("people lose access");
  await confirm(page, "Delete");

  await page.goto(REVENUE_MATRIX);
  await button(page, "Register").click();
  await page.getByLabel("Name").fill("Margins");
  await confirm(page, "Register");
  await expect(page.getByRole("heading", { level: 1 })).toHaveText("Margins");
  await expect(cell(page, "Edit dashboard for Finance")).not.toBeChecked();
  expect(await allowed(app, "uma", "dashboard.edit", "7")).toBe(false);
});

test("grants on an unregistered target are listed, and can be revoked", async ({ page, app }) => {
  expect(await allowed(app, "helga", "dashboard.view", "31")).toBe(true);
  await page.goto("/resources?tab=unregistered");
  await choose(page, "dashboard 31", "Revoke its grants");
  await confirm(page, "Revoke");
  await expect(page.getByText("Every granted target is registered")).toBeVisible();
  expect(await allowed(app, "helga", "dashboard.view", "31")).toBe(false);
});

test("a string is added after the ones that may fit, then described and removed", async ({ page }) => {
  await page.goto("/permissions");
  await expect(page.getByRole("row", { name: /dashboard\.veiw/ })).toContainText("Unlisted");
  await button(page, "Add permission").click();
  await page.getByLabel("String", { exact: true }).fill("dataset.query");
  await expect(page.getByRole("region", { name: "Existing strings that may fit" })).toContainText("dataset.read");
  await confirm(page, "Add permission");

  const row = page.getByRole("row", { name: /dataset\.query/ });
  await expect(row).toContainText("Planned");
  await choose(page, "dataset.query", "Edit description");
  await page.getByRole("textbox", { name: "Description" }).fill("Run saved queries");
  await confirm(page, "Save");
  await expect(row).toContainText("Run saved queries");
  await choose(page, "dataset.query", "Remove");
  await confirm(page, "Remove");
  await expect(row).toBeHidden();
});
