import type { Page } from "@playwright/test";

export async function submitSignIn(page: Page, email: string, password: string) {
  await page.getByLabel("Email").fill(email);
  await page.getByLabel("Password").fill(password);
  await page.getByRole("button", { name: "Sign in", exact: true }).click();
}

/** The email that the browser's cookies stand for, or null. */
export async function signedInAs(page: Page) {
  const response = await page.request.get(new URL("/api/users/me", page.url()).href);
  return response.ok() ? (await response.json()).email : null;
}

/** Next's route announcer is an alert too, outside <main>. */
export function formAlert(page: Page) {
  return page.getByRole("main").getByRole("alert");
}
