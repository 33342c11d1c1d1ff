import { Hono } from "hono";
import { notFound } from "@/lib/domain/errors";
import { respond } from "./respond";
import { openRoute } from "./route";
import { ROUTES } from "./routes";
import { refusingSlips } from "./slips";

/** Fetch-standard, so that both the launcher's server and Next can mount it. */
export const api = new Hono();

for (const route of Object.values(ROUTES).flat().map(refusingSlips)) {
  api.on(route.method, route.path.replace(/\{(\w+)\}/g, ":$1"), (context) => respond(route, context));
}

const unknownRoute = openRoute(
  { method: "GET", path: "unknown", summary: "", answer: "application/json" },
  ({ request }) => {
    throw notFound(`route ${request.method} ${new URL(request.url).pathname}`);
  },
);
api.notFound((context) => respond(unknownRoute, context));

export function isApiPath(path: string): boolean {
  if (path.startsWith("/api/")) return !path.startsWith("/api/auth/");
  return path.startsWith("/access/v1/") || path === "/.well-known/authzen-configuration";
}
