import { openApiDocument } from "../openapi/document";
import type { OpenApiDocument } from "../openapi/types";
import { openRoute, type Route } from "../route";

/** Takes the table as a function, because it is itself a line of that table. */
export function openApiRoute(table: () => Record<string, Route[]>): Route {
  let document: OpenApiDocument | undefined;
  return openRoute(
    { method: "GET", path: "/api/openapi.json", summary: "Get this API as OpenAPI 3.1", answer: "application/json" },
    () => (document ??= openApiDocument(table())),
  );
}
