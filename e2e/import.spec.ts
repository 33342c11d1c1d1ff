import { readFile } from "node:fs/promises";
import type { Page } from "@playwright/test";
import { expectAccessible } from "./support/accessibility";
import { expect, test } from "./support/fixtures";

async function choose(page: Page, name: string, text: string) {
  const chooser = page.waitForEvent("filechooser");
  await page.getByRole("button", { name: "Choose files" }).click();
  await (await chooser).setFiles({ name, mimeType: "text/csv", buffer: Buffer.from(text) });
}

async function drop(page: Page, name: string, text: string) {
  const dataTransfer = await page.evaluateHandle(
    ([name, text]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([text], name));
      return transfer;
    },
    [name, text] as const,
  );
  await page.getByText("Drop files here").dispatchEvent("drop", { dataTransfer });
}

test("a problem is shown by file, row and column, and the mended file goes in after a yes", async ({
  page,
  app,
  signIn,
  expectConsoleError,
}) => {
  expectConsoleError(/400/);
  const stored = () => app.sql("select role from hubstudio.users where email = 'nia@example.com'");
  await signIn(page);
  await page.goto("/import");
  await choose(page, "users.csv", "Email Address,Role,Desk\nnia@example.com,boss,12\n");
  await page.getByRole("button", { name: "Preview" }).click();
  await expect(page.getByRole("table", { name: "users.csv" }).getByRole("cell")).toHaveText(["2", "Role", /boss/]);
  await expectAccessible(page);

  await drop(page, "users.csv", "Email Address,Role,Desk\nnia@example.com,Admin,12\n");
  await page.getByRole("button", { name: "Preview" }).click();
  await expect(page.getByRole("row", { name: /^People/ }).getByRole("cell")).toHaveText(["1", "0", "0"]);
  await expect(page.getByText("Ignored columns in users.csv: Desk.")).toBeVisible();
  await expect(page.getByText("nia@example.com, by the role admin")).toBeVisible();
  await expect(page.getByRole("link", { name: "nia@example.com" })).toHaveCount(0);
  await expectAccessible(page);

  await page.getByLabel("Note").fill("Ticket 12");
  const confirm = page.getByRole("button", { name: "Import", exact: true });
  await confirm.click();
  await expect(page.getByRole("checkbox")).toBeFocused();
  expect(await stored()).toEqual([]);

  await page.getByRole("checkbox").check();
  await confirm.click();
  await page.getByRole("link", { name: /^See change/ }).click();
  await expect(page.getByText("Ticket 12")).toBeVisible();
  expect(await stored()).toEqual([{ role: "admin" }]);
});

test("a table downloads as CSV", async ({ page, signIn }) => {
  await signIn(page);
  await page.goto("/import");
  const started = page.waitForEvent("download");
  await page.getByRole("link", { name: "Download groups.csv" }).click();
  const download = await started;
  expect(download.suggestedFilename()).toBe("groups.csv");
  expect(await readFile(await download.path(), "utf8")).toContain("42,Finance,Controllers and analysts");
});
