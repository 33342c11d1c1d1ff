import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { expectAccessible } from "./support/accessibility";
import { expect, test } from "./support/fixtures";

test("the reference lists every route, loads nothing from outside, and can be searched", async ({
  page,
  app,
  signIn,
}) => {
  const origins = new Set<string>();
  page.on("request", (request) => origins.add(new URL(request.url()).origin));
  await signIn(page, "xavier@larkspur.example");
  await page.goto("/api-reference");

  const { paths } = (await app.api("GET", "/api/openapi.json", undefined, null)).body;
  const entries = page.getByRole("main").locator("details");
  await expect(entries).toHaveCount(Object.values<object>(paths).flatMap(Object.keys).length);

  await page.getByRole("searchbox", { name: "Search routes" }).fill("post search/action");
  await expect(entries).toHaveCount(1);
  await entries.locator("summary").click();
  await expect(page).toHaveURL(/#postSearchAction$/);
  await expect(page.getByRole("row", { name: /next_token.*Empty on the last page/ })).toBeVisible();
  expect([...origins]).toEqual([new URL(app.url).origin]);
});

test("a link opens its route, whose command runs as it is shown", async ({ page, app, signIn }) => {
  await signIn(page);
  await page.goto("/api-reference#postGroupsByGroupIdPermissions");
  const command = page.locator("#postGroupsByGroupIdPermissions pre");
  await expect(command).toBeInViewport();

  const env = { ...process.env, WHOCAN_TOKEN: await app.token(), GROUP_ID: "6", no_proxy: "*" };
  const { stdout } = await promisify(execFile)("sh", ["-c", await command.innerText()], { env });
  expect(JSON.parse(stdout)).toMatchObject({ change_id: null, impact: { gain: { users: 6 } } });

  await expectAccessible(page);
});
