import { execFileSync } from "node:child_process";
import { once } from "node:events";
import http from "node:http";
import https from "node:https";
import type { AddressInfo } from "node:net";
import { startInstance } from "../support/instance";
import { submitSignIn } from "../support/sign-in-form";
import { ADMIN, expect, seed, test } from "./support/fixtures";
import { installed } from "./support/programs";

/** Ends TLS and sends each request to the next instance in turn, under that instance's own host name. */
async function startProxy(instances: string[]) {
  const request = "req -x509 -newkey rsa:2048 -nodes -subj /CN=127.0.0.1 -days 1 -keyout -".split(" ");
  const pem = execFileSync(installed("openssl", "/usr/bin/openssl"), request, { stdio: "pipe" });
  let turn = 0;
  const server = https.createServer({ key: pem, cert: pem }, (incoming, outgoing) => {
    const { host, hostname, port } = new URL(instances[turn++ % instances.length]);
    const forwarded = { "x-forwarded-proto": "https", "x-forwarded-for": incoming.socket.remoteAddress };
    const headers = { ...incoming.headers, ...forwarded, host };
    const onward = http.request({ hostname, port, path: incoming.url, method: incoming.method, headers }, (answer) =>
      answer.pipe(outgoing.writeHead(answer.statusCode!, answer.headers)),
    );
    incoming.pipe(onward.on("error", () => outgoing.destroy()));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const url = `https://127.0.0.1:${(server.address() as AddressInfo).port}`;
  return { url, stop: () => server.close().closeAllConnections() };
}

test.use({ ignoreHTTPSErrors: true });

test("behind a TLS proxy over two instances, sign-in, cookies and actions work", async ({ postgres, own, page }) => {
  const instances: string[] = [];
  const proxy = await own(startProxy(instances));
  const env = { NEXTAUTH_URL: proxy.url, WHOCAN_TRUST_PROXY: "1" };
  const sites = await Promise.all([0, 1].map(() => own(startInstance({ databaseUrl: postgres.url, env }))));
  instances.push(...sites.map(({ url }) => url));
  await seed(sites[0]);
  const errors: string[] = [];
  page.on(
    "console",
    (message) => message.type() === "error" && errors.push(`${message.text()} ${message.location().url}`),
  );

  const response = await page.goto(`${proxy.url}/groups`);
  expect(response!.headers()).toHaveProperty("strict-transport-security");
  await submitSignIn(page, ADMIN.email, ADMIN.password);
  await expect(page).toHaveURL(`${proxy.url}/groups`);
  const cookies = await page.context().cookies();
  expect(cookies).toContainEqual(expect.objectContaining({ name: "__Secure-next-auth.session-token", httpOnly: true }));
  expect(cookies.filter(({ secure }) => !secure)).toEqual([]);

  await page.getByRole("button", { name: "New group" }).click();
  await page.getByRole("dialog").getByLabel("Name").fill("Made over TLS");
  await page.keyboard.press("Enter");
  await expect(page.getByRole("heading", { name: "Made over TLS" })).toBeVisible();
  expect(await sites[1].sql("select from hubstudio.groups where name = 'Made over TLS'")).toHaveLength(1);

  await page.getByRole("button", { name: ADMIN.email }).click();
  await page.getByRole("menuitem", { name: "Sign out" }).click();
  await expect(page).toHaveURL(`${proxy.url}/sign-in`);
  expect(errors).toEqual([]);
  for (const { output } of sites) expect(output.stderr).toContain('"path":"/');
  await page.close();
});
