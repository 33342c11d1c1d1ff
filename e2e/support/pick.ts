import type { Page } from "@playwright/test";

/** Chooses from a picker, by typing the start of an option. */
export async function pick(page: Page, label: string, option: string) {
  await page.getByRole("combobox", { name: label, exact: true }).click();
  await page.getByPlaceholder("Search…").fill(option);
  await page.getByRole("listbox").getByRole("option", { name: option }).first().click();
}
