import type { Page } from "@playwright/test";

/** Stretches every timer of several seconds, so that a toast is still there however slow the machine is. */
export async function keepToasts(page: Page) {
  await page.addInitScript(() => {
    const start = window.setTimeout;
    window.setTimeout = ((run, ms = 0, ...rest) => start(run, ms >= 3_000 ? 600_000 : ms, ...rest)) as typeof start;
  });
}
