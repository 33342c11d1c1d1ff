import { once } from "node:events";
import express from "express";
import { expect, onTestFinished, test } from "vitest";
import { createClient } from "./index";

const decision = (allowed) => ({ allowed, reason: allowed ? "group_grant" : "no_grant", grants: [] });
const onlyAnn = (request, response) => response.json(decision(request.body.user === "ann"));

async function listen(app) {
  const server = app.listen(0, "127.0.0.1");
  await once(server, "listening");
  onTestFinished(() => {
    server.close().closeAllConnections();
  });
  return `http://127.0.0.1:${server.address().port}`;
}

async function clientOf(answer, timeoutMs = 20_000) {
  const received = [];
  const url = await listen(
    express().use(express.json(), (request, response) => {
      received.push({ url: request.url, body: request.body, authorization: request.headers.authorization });
      answer(request, response);
    }),
  );
  return { client: createClient({ url: `${url}/`, token: "secret", timeoutMs }), received };
}

async function expressApp(client, user = (request) => request.get("x-user")) {
  const { requirePermission, requireRole } = client.express({ user, onUnavailable() {} });
  const done = (_request, response) => response.json("done");
  const url = await listen(
    express()
      .get("/dashboards/:id", requirePermission("dashboard.edit", "id"), done)
      .get("/misnamed/:id", requirePermission("dashboard.edit", "dashboard_id"), done)
      .get("/settings", requirePermission("org.admin"), done)
      .get("/reports", requireRole("admin", "editor"), done),
  );
  return async (path, who = "") => {
    const response = await fetch(url + path, { headers: { "x-user": who } });
    return [response.status, await response.json().catch(() => null)];
  };
}

test.each([
  ["/dashboards/7", { error: "permission_denied", permission: "dashboard.edit", target_id: "7" }],
  ["/settings", { error: "permission_denied", permission: "org.admin", target_id: null }],
  ["/reports", { error: "role_required", roles: ["admin", "editor"] }],
])("Express: %s admits, refuses, or asks for a sign-in", async (path, refusal) => {
  const get = await expressApp((await clientOf(onlyAnn)).client);
  expect(await get(path, "ann")).toEqual([200, "done"]);
  expect(await get(path, "bob")).toEqual([403, refusal]);
  expect(await get(path)).toMatchObject([401, { error: "unauthenticated" }]);
});

test.each(["x".repeat(256), "7\0"])("a target that Whocan cannot store is refused: %j", async (target_id) => {
  const { client, received } = await clientOf(onlyAnn);
  const get = await expressApp(client);
  const path = `/dashboards/${encodeURIComponent(target_id)}`;
  expect(await get(path, "ann")).toEqual([
    403,
    { error: "permission_denied", permission: "dashboard.edit", target_id },
  ]);
  expect(await get(path)).toMatchObject([401, { error: "unauthenticated" }]);
  expect(received).toEqual([]);
  expect(await get(`/dashboards/${"😀".repeat(255)}`, "ann")).toEqual([200, "done"]);
});

test("a missing parameter is an error, and nothing is asked", async () => {
  const { client, received } = await clientOf(onlyAnn);
  const get = await expressApp(client);
  expect(await get("/misnamed/7", "ann")).toEqual([500, null]);
  await get("/dashboards/7", "ann");
  const body = { user: "ann", permission: "dashboard.edit", target_id: "7" };
  expect(received).toEqual([{ url: "/api/check", body, authorization: "Bearer secret" }]);
});

test.each([undefined, "route"])("a user function that rejects with %s lets nobody in", async (reason) => {
  const get = await expressApp((await clientOf(onlyAnn)).client, () => Promise.reject(reason));
  expect(await get("/settings", "ann")).toEqual([500, null]);
});

test.each([
  ["silent", () => {}, 30],
  ["stalled mid-answer", (_, response) => response.write('{"allowed":true'), 30],
  ["dropping connections", (request) => request.socket.destroy()],
  ["failing", (_, response) => response.status(500).json(decision(true))],
  ["refusing the token", (_, response) => response.status(401).json({ error: "unauthenticated" })],
  [
    "redirecting",
    (request, response) => (request.url === "/x" ? onlyAnn(request, response) : response.redirect(307, "/x")),
  ],
  ["a web page", (_, response) => response.send("<html>")],
  ["vague", (_, response) => response.json({ ...decision(true), allowed: "false" })],
])("guards fail closed when Whocan is %s", async (_name, answer, timeoutMs) => {
  const get = await expressApp((await clientOf(answer, timeoutMs)).client);
  expect(await get("/dashboards/7", "ann")).toMatchObject([503, { error: "unavailable" }]);
  expect(await get("/reports", "ann")).toMatchObject([503, { error: "unavailable" }]);
});

test("Next: a guard wraps the handler and awaits its params", async () => {
  const { client } = await clientOf(onlyAnn);
  const { requirePermission } = client.next({ user: (request) => request.headers.get("x-user") });
  const handler = requirePermission("dashboard.edit", "id")(async (_, { params }) => Response.json(await params));
  const call = (who, id) =>
    handler(new Request("http://127.0.0.1/", { headers: { "x-user": who } }), { params: Promise.resolve({ id }) });
  expect(await (await call("ann", "7")).json()).toEqual({ id: "7" });
  expect((await call("bob", "7")).status).toBe(403);
  await expect(call("ann", "")).rejects.toThrow("missing or empty");
});

test("a long batch is split and keeps its order", async () => {
  const { client, received } = await clientOf(({ body }, response) =>
    response.json({
      results: body.checks
        .slice(0, body.checks[0].user < 0 ? 0 : undefined)
        .map(({ user }) => decision(user % 3 === 0)),
    }),
  );
  const checks = Array.from({ length: 2001 }, (_, user) => ({ user, permission: "org.admin" }));
  expect(await client.checkBatch(checks)).toEqual(checks.map(({ user }) => decision(user % 3 === 0)));
  expect(received.map(({ body }) => body.checks.length)).toEqual([1000, 1000, 1]);
  await expect(client.checkBatch([{ user: -1, permission: "org.admin" }])).rejects.toThrow("expected form");
});

test("whoCanAll follows the cursor", async () => {
  const { client, received } = await clientOf(({ query }, response) =>
    response.json({ items: [{ user_id: query.cursor ? 2 : 1 }], total: 2, next_cursor: query.cursor ? null : "a&b" }),
  );
  const ids = [];
  for await (const holder of client.whoCanAll({ permission: "org.admin", target_id: null })) ids.push(holder.user_id);
  expect(ids).toEqual([1, 2]);
  expect(received[1].url).toBe("/api/who-can?permission=org.admin&limit=1000&cursor=a%26b");
});

test("missing settings are named at once", () => {
  expect(() => createClient({ url: undefined, token: "t" })).toThrow("url");
  expect(() => createClient({ url: "http://127.0.0.1", token: undefined })).toThrow("token");
});
