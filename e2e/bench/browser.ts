import assert from "node:assert/strict";
import { chromium, type Page } from "@playwright/test";
import { pages } from "../../lib/domain/urls";
import { findBrowser } from "../support/browser";
import { extremes } from "./extremes";
import { median, record } from "./report";
import { ADMIN, type Site } from "./site";

/** Milliseconds from the start of navigation until `selector` is drawn and no placeholder is left around it. */
async function timeUntilUsable(page: Page, url: string, selector: string) {
  await page.goto(url, { waitUntil: "commit" });
  const ready = await page.waitForFunction((wanted) => {
    const found = document.querySelector(`main ${wanted}`);
    return found && !(found.closest("section") ?? document).querySelector(".animate-pulse") && performance.now();
  }, selector);
  return (await ready.jsonValue()) as number;
}

/** From a click to the frame after the cell shows it, with thousands of rows loaded. */
async function measureCell(page: Page, url: string) {
  await timeUntilUsable(page, url, "[role=checkbox]");
  const lastRow = () =>
    page.evaluate(() => Number([...document.querySelectorAll("tr[aria-rowindex]")].at(-1)!.ariaRowIndex));
  const wanted = Math.min(2_000, Number(await page.getByRole("grid").getAttribute("aria-rowcount")));
  while ((await lastRow()) < wanted)
    await page.evaluate(() => new Promise((done) => (scrollBy(0, 1e6), setTimeout(done, 50))));

  const times = await page.evaluate(async () => {
    const measured = [];
    for (const cell of [...document.querySelectorAll<HTMLElement>("[role=grid] [role=checkbox]")].slice(-20)) {
      const [before, started] = [cell.ariaChecked, performance.now()];
      cell.click();
      await new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
      measured.push(cell.ariaChecked === before ? NaN : performance.now() - started);
    }
    return measured;
  });
  assert.ok(times.length > 0 && !times.some(Number.isNaN), "A cell did not change.");
  record(`A matrix cell answers, with ${wanted.toLocaleString("en-US")} rows loaded`, median(times), "ms", {
    atMost: 50,
  });
  record("… rows in the DOM", await page.locator("tr[aria-rowindex]").count(), "rows", { atMost: 60 });
}

export async function measureBrowser(site: Site) {
  const browser = await chromium.launch(await findBrowser());
  const page = await browser.newPage({ baseURL: site.url, viewport: { width: 1440, height: 900 } });
  await page.goto("/sign-in?callbackUrl=/account");
  await page.getByLabel("Email").fill(ADMIN.email);
  await page.getByLabel("Password").fill(ADMIN.password);
  await page.getByRole("button", { name: "Sign in" }).click();
  await page.waitForURL("/account");

  const { largest, richest, widest } = extremes(site);
  const [allowed, denied] = site.truth.checks(2, 81);
  const matrix = pages.resource(widest.permission.split(".")[0], widest.target_id);
  const row = "tbody tr[aria-rowindex] a";
  const views = {
    "/": 'a[href^="/people/"]',
    [pages.check(denied)]: 'a[href^="/who-can"]',
    [pages.whoCan(widest)]: row,
    [pages.compare(allowed.user, denied.user)]: row,
    "/people": row,
    [pages.person(allowed.user)]: row,
    "/groups": row,
    [pages.group(largest)]: row,
    [`${pages.group(richest)}?tab=grants`]: row,
    [matrix]: row,
    "/resources": row,
    "/permissions": row,
    "/history": "article",
    "/migration": "h1",
    "/import": "h1",
  };
  for (const [url, selector] of Object.entries(views)) {
    const times = [];
    for (let round = 0; round < 3; round++) times.push(await timeUntilUsable(page, url, selector));
    record(`Chromium, ${url.replace(/\?(?!tab).*/, "")} usable after (${site.name})`, median(times), "ms", {
      atMost: 1_000,
    });
  }
  await measureCell(page, matrix);
  await browser.close();
}
