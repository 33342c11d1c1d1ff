import { readFile } from "node:fs/promises";
import { expect, test } from "./support/fixtures";
import { pick } from "./support/pick";

test("the history's filters narrow it and its CSV, and Back widens it again", async ({ page, signIn }) => {
  const entries = page.getByRole("article");
  await signIn(page);
  await page.goto("/history");
  await pick(page, "Group", "Finance");
  await expect(entries).toHaveCount(3);
  await page.getByLabel("Resource type").selectOption("dashboard");
  await pick(page, "Resource", "Fuel costs");
  await expect(entries).toHaveText([/year-end close/, /fictional sample/]);

  const started = page.waitForEvent("download");
  await page.getByRole("link", { name: "Download CSV" }).click();
  const csv = await readFile(await (await started).path(), "utf8");
  expect(csv).toContain("year-end close");
  expect(csv).not.toContain("Viktor moves");

  await page.getByLabel("From", { exact: true }).fill("2999-01-01T00:00");
  await expect(page.getByText("No changes to show")).toBeVisible();
  await page.goBack();
  await page.goBack();
  await expect(entries).toHaveCount(3);
  await page.getByRole("button", { name: "Clear filters" }).click();
  await expect(page).toHaveURL("/history");
});
