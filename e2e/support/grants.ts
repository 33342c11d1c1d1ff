import type { Page } from "@playwright/test";
import { expect, type App } from "./fixtures";

export const REVENUE_MATRIX = "/matrix?type=dashboard&id=7";

export const cell = (page: Page, name: string) => page.getByRole("checkbox", { name, exact: true });
export const button = (page: Page, name: string) => page.getByRole("button", { name, exact: true });

/** Asks over HTTP about someone in the sample organization, by first name. */
export async function allowed(app: App, name: string, permission: string, target_id?: string) {
  const { body } = await app.api("POST", "/api/check", { user: `${name}@larkspur.example`, permission, target_id });
  return body.allowed;
}

export async function choose(page: Page, owner: string, item: string) {
  await button(page, `Actions for ${owner}`).click();
  await page.getByRole("menuitem", { name: item }).click();
}

/** Confirms the dialog on top, and waits until every dialog has gone. */
export async function confirm(page: Page, label: string) {
  await page.getByRole("dialog").getByRole("button", { name: label, exact: true }).click();
  await expect(page.locator("[role=dialog]")).toHaveCount(0);
}

export async function saveDraft(page: Page) {
  await button(page, "Review and save").click();
  await confirm(page, "Save");
  await expect(button(page, "Discard")).toBeHidden();
}
