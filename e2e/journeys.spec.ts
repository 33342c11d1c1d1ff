import type { Locator, Page } from "@playwright/test";
import { ADMIN, expect, test } from "./support/fixtures";
import { allowed, button, cell, confirm, REVENUE_MATRIX, saveDraft } from "./support/grants";
import { submitSignIn } from "./support/sign-in-form";
import { keepToasts } from "./support/toasts";

const MOST_TABS = 40;

async function tabTo(page: Page, target: Locator) {
  await expect(target).toBeVisible();
  for (let tabs = 0; tabs < MOST_TABS; tabs++) {
    if (await target.evaluate((element) => element === document.activeElement)) break;
    await page.keyboard.press("Tab");
  }
  await expect(target).toBeFocused();
  await expect(target).not.toHaveCSS("outline-style", "none");
}

async function search(page: Page, text: string) {
  await page.keyboard.press("ControlOrMeta+k");
  await expect(page.getByRole("dialog").getByRole("combobox")).toBeFocused();
  await page.keyboard.type(text);
  await page.keyboard.press("Enter");
  await expect(page.getByRole("heading", { level: 1 })).toHaveText(text);
}

test("by keyboard alone, a team gets a week's access to one dashboard", async ({ page, app, signIn }) => {
  await signIn(page);
  await page.goto("/");
  await expect(page.getByText("Greta Lindqvist").first()).toBeVisible();
  await search(page, "Quarterly revenue");
  await tabTo(page, page.getByRole("searchbox", { name: "Search groups" }));
  await page.keyboard.type("oper");
  await expect(page.getByText("1 group", { exact: true })).toBeVisible();
  await tabTo(page, cell(page, "View dashboard for Operations"));
  await page.keyboard.press("Space");
  await tabTo(page, page.getByLabel("New grants"));
  await page.keyboard.type("For a w");
  await tabTo(page, button(page, "Review and save"));
  await page.keyboard.press("Enter");
  await expect(page.getByRole("dialog")).toContainText("5 people gain access");
  await page.keyboard.type("OPS-7");
  await page.keyboard.press("Enter");
  await expect(page.getByText("Grants saved")).toBeVisible();

  expect(await allowed(app, "dana", "dashboard.view", "7")).toBe(true);
  const days = "select round(extract(epoch from expires_at - now()) / 86400)::int as days";
  expect(await app.sql(`${days} from hubstudio.group_permissions where group_id = 7 and target_id = '7'`)).toEqual([
    { days: 7 },
  ]);
});

test("a pasted answer survives sign-in, and Back returns to it", async ({ page }) => {
  const pasted = "/check?user=22&permission=dashboard.edit&target=7";
  const verdict = page.getByRole("region", { name: "Verdict" });
  await page.goto(pasted);
  await submitSignIn(page, ADMIN.email, ADMIN.password);
  await verdict.getByRole("link", { name: "Viktor Hale" }).click();
  await expect(page).toHaveTitle("Viktor Hale · Whocan");
  await page.goBack();
  await expect(page).toHaveURL(pasted);
  await expect(verdict).toContainText("Denied");
});

test("the last save's toast stays clear of the next draft's bar", async ({ page, signIn }) => {
  await keepToasts(page);
  await signIn(page);
  await page.goto(REVENUE_MATRIX);
  await cell(page, "View dashboard for Operations").click();
  await saveDraft(page);
  const toast = page.getByRole("listitem").filter({ hasText: "Grants saved" });
  await cell(page, "Edit dashboard for Operations").click();
  const [above, below] = [await toast.boundingBox(), await button(page, "Review and save").boundingBox()];
  expect(above!.y + above!.height).toBeLessThan(below!.y);
});

test("a preview links to people who exist, and not to one whom it would add", async ({ page, signIn }) => {
  const preview = page.getByRole("dialog").filter({ has: page.getByLabel("Note") });
  await signIn(page);
  await page.goto("/people/jade@larkspur.example");
  await button(page, "Role and status").click();
  await page.getByRole("menuitem", { name: "Reactivate" }).click();
  await expect(preview).toContainText("1 person gains access");
  await expect(preview.getByRole("link", { name: "Jade Tran" }).first()).toBeVisible();
  await confirm(page, "Reactivate");
  await expect(page.getByRole("row", { name: "Company overview" })).toContainText("Everyone");

  await page.goto("/people");
  await button(page, "Add person").click();
  await page.getByLabel("Email").fill("nia@example.com");
  await button(page, "Review").click();
  await expect(preview.getByRole("listitem")).toContainText("nia@example.com");
  await expect(preview.getByRole("link")).toHaveCount(0);
});

test("a browser finds the icon, whether or not a page names it", async ({ page, request }) => {
  await page.goto("/sign-in");
  const named = await request.get((await page.locator("head link[rel=icon]").getAttribute("href"))!);
  const unnamed = await request.get("/favicon.ico");
  expect([unnamed.status(), unnamed.headers()["content-type"]]).toEqual([200, "image/svg+xml"]);
  expect(await unnamed.text()).toBe(await named.text());
});
