import { once } from "node:events";
import type { Server } from "node:http";
import { createRequire } from "node:module";
import type { AddressInfo } from "node:net";
import { createClient } from "../lib/client";
import { expect, test as base, type App } from "./support/fixtures";
import { startInstance } from "./support/instance";

const express = createRequire(import.meta.url)("express");

const BACKEND = "idris@larkspur.example";
const [ADMIN, MANAGER, FINANCE, SALES] = ["1", "3", "19", "26"];

type Incoming = { params?: unknown; get(header: string): string | undefined };
type Outgoing = { json(body: unknown): void; status(code: number): Outgoing };

async function clientFor(app: App, url = app.url, email = BACKEND) {
  return createClient({ url, token: await app.token(email, { readOnly: true }), timeoutMs: 30_000 });
}

type Client = Awaited<ReturnType<typeof clientFor>>;
type Send = (path: string, user?: string) => Promise<{ status: number; body: unknown }>;

const headersFor = (user?: string): Record<string, string> => (user ? { "x-user": user } : {});
const read = async (response: Response) => ({ status: response.status, body: await response.json() });

async function expressBackend(client: Client, servers: Server[]): Promise<Send> {
  const { requirePermission, requireRole } = client.express({
    user: (request: Incoming) => request.get("x-user"),
    onUnavailable: () => {},
  });
  const done = (_: Incoming, response: Outgoing) => response.json("done");
  const server: Server = express()
    .get("/dashboards/:id", requirePermission("dashboard.edit", "id"), done)
    .get("/misnamed/:id", requirePermission("dashboard.edit", "dashboard_id"), done)
    .get("/reports", requireRole("management", "editor"), done)
    .use((error: Error, _: Incoming, response: Outgoing, _next: unknown) => response.status(500).json(error.message))
    .listen(0, "127.0.0.1");
  servers.push(server);
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  return async (path, user) => read(await fetch(`http://127.0.0.1:${port}${path}`, { headers: headersFor(user) }));
}

/** Calls the handlers with the arguments that Next gives them. */
async function nextBackend(client: Client): Promise<Send> {
  const { requirePermission, requireRole } = client.next({
    user: (request) => request.headers.get("x-user"),
    onUnavailable: () => {},
  });
  const guards = {
    dashboards: requirePermission("dashboard.edit", "id"),
    misnamed: requirePermission("dashboard.edit", "dashboard_id"),
    reports: requireRole("management", "editor"),
  };
  return (path, user) => {
    const [, name, id] = path.split("/");
    const handler = guards[name as keyof typeof guards](() => Response.json("done"));
    const request = new Request(`http://backend.example${path}`, { headers: headersFor(user) });
    return handler(request, { params: Promise.resolve({ id }) }).then(read, (error) => ({
      status: 500,
      body: error.message,
    }));
  };
}

const test = base.extend<{ servers: Server[] }>({
  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's dependencies from this pattern.
  servers: async ({}, use) => {
    const servers: Server[] = [];
    await use(servers);
    for (const server of servers) server.close().closeAllConnections();
  },
});

const DONE = { status: 200, body: "done" };
const UNAVAILABLE = { status: 503, body: { error: "unavailable", message: "Access cannot be checked right now." } };

for (const [framework, backend] of Object.entries({ Express: expressBackend, Next: nextBackend })) {
  test(`${framework} guards allow, refuse exactly, and follow a revoke at once`, async ({ app, servers }) => {
    const send = await backend(await clientFor(app), servers);
    const denied = { status: 403, body: { error: "permission_denied", permission: "dashboard.edit", target_id: "7" } };

    expect(await send("/dashboards/7", FINANCE)).toEqual(DONE);
    expect(await send("/dashboards/7", SALES)).toEqual(denied);
    expect(await send("/dashboards/7")).toMatchObject({ status: 401 });
    const longest = "7".repeat(255);
    expect(await send(`/dashboards/${longest}`, ADMIN)).toEqual(DONE);
    const tooLong = { ...denied, body: { ...denied.body, target_id: `${longest}7` } };
    expect(await send(`/dashboards/${longest}7`, SALES)).toEqual(tooLong);
    expect(await send("/misnamed/7", ADMIN)).toEqual({ status: 500, body: expect.stringContaining('"dashboard_id"') });

    expect(await send("/reports", MANAGER)).toEqual(DONE);
    const roles = ["management", "editor"];
    expect(await send("/reports", ADMIN)).toEqual({ status: 403, body: { error: "role_required", roles } });

    await app.api("DELETE", `/api/groups/42/members/${FINANCE}`);
    expect(await send("/dashboards/7", FINANCE)).toEqual(denied);
  });

  test(`${framework} guards fail closed when Whocan refuses their token or is stopped`, async ({ app, servers }) => {
    const unentitled = await backend(await clientFor(app, app.url, "xavier@larkspur.example"), servers);
    expect(await unentitled("/dashboards/7", FINANCE)).toEqual(UNAVAILABLE);

    const second = await startInstance({ databaseUrl: app.databaseUrl });
    const send = await backend(await clientFor(app, second.url), servers);
    expect(await send("/dashboards/7", FINANCE).finally(() => second.stop())).toEqual(DONE);
    expect(await send("/dashboards/7", FINANCE)).toEqual(UNAVAILABLE);
    expect(await send("/reports", MANAGER)).toEqual(UNAVAILABLE);
  });
}

test("the client's batch and who-can agree", async ({ app }) => {
  const client = await clientFor(app);
  const access = { permission: "dashboard.edit", target_id: 7 };
  const holders = [];
  for await (const holder of client.whoCanAll(access)) if (holder.user_id <= 1001) holders.push(holder.user_id);

  const users = Array.from({ length: 1001 }, (_, index) => index + 1);
  const decisions = await client.checkBatch(users.map((user) => ({ user, ...access })));
  expect(holders).toContain(Number(FINANCE));
  expect(users.filter((_, index) => decisions[index]!.allowed)).toEqual(holders.sort((a, b) => a - b));
});
