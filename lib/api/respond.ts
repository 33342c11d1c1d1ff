import { randomUUID } from "node:crypto";
import type { Context } from "hono";
import { isOwnOrigin } from "@/lib/auth/origin";
import { sessionActor, tokenActor } from "@/lib/auth/request";
import { ERROR_STATUS, WhocanError } from "@/lib/domain/errors";
import { unauthenticated, type UserActor } from "@/lib/services/actor";
import { asWhocanError } from "@/lib/services/failure";
import { log } from "@/lib/services/log";
import { readJson } from "./body";
import { requestSeconds } from "./metrics";
import type { Route } from "./route";

const HEADERS = {
  "cache-control": "no-store",
  "x-content-type-options": "nosniff",
  "content-security-policy": "default-src 'none'; frame-ancestors 'none'",
};

async function authenticate({ req }: Context): Promise<UserActor> {
  const authorization = req.header("authorization");
  const actor = await (authorization === undefined ? sessionActor(req.header("cookie")) : tokenActor(authorization));
  if (!actor) throw unauthenticated();
  if (actor.source === "browser" && req.method !== "GET" && !isOwnOrigin((name) => req.header(name))) {
    throw new WhocanError("foreign_origin", "A browser session only counts on Whocan's own pages.");
  }
  return actor;
}

async function call(route: Route, context: Context): Promise<object> {
  const { req } = context;
  const actor = route.open ? undefined : await authenticate(context);
  const query = req.query();
  const body = route.body && (await readJson(req.raw, req.header("content-length")));
  return route.handle({ actor: actor!, params: req.param(), query, options: query, body, request: req.raw });
}

function errorBody(error: WhocanError): object {
  // Backends compare a guard's refusal field for field, so it has no message.
  return error.code === "permission_denied" ? { error: error.code, ...error.details } : error.toFailure();
}

function json(body: object, status: number, headers: Record<string, string>): Response {
  return new Response(JSON.stringify(body), { status, headers: { ...headers, "content-type": "application/json" } });
}

/** Runs one route: who is asking, the handler, then JSON, a log line and a metric. */
export async function respond(route: Route, context: Context): Promise<Response> {
  const started = performance.now();
  const given = context.req.header("x-request-id");
  const requestId = given && /^[\x20-\x7e]{1,200}$/.test(given) ? given : randomUUID();
  const headers: Record<string, string> = { ...HEADERS, "x-request-id": requestId };

  let response: Response;
  try {
    const answer = await call(route, context);
    if (answer instanceof Response) {
      for (const [name, value] of Object.entries(headers)) answer.headers.set(name, value);
      response = answer;
    } else {
      response = json(answer, route.creates && "change_id" in answer && answer.change_id !== null ? 201 : 200, headers);
    }
  } catch (thrown) {
    const error = asWhocanError(thrown, requestId);
    if (error.code === "unauthenticated") headers["www-authenticate"] = "Bearer";
    response = json(errorBody(error), ERROR_STATUS[error.code], headers);
  }

  const labels = { method: route.method, route: route.path, status: response.status };
  const ms = performance.now() - started;
  requestSeconds.observe(labels, ms / 1000);
  // Thousands of answered checks a second would drown everything else.
  log[route.change || response.status >= 400 ? "info" : "debug"](
    { request_id: requestId, ...labels, ms: Math.round(ms) },
    "request",
  );
  return response;
}
