import type { RequestListener } from "node:http";
import { getRequestListener } from "@hono/node-server";
import { api, isApiPath } from "@/lib/api/app";
import { stampClientAddress } from "./client-address";
import { preparePages, type PagesOptions } from "./pages";

/** The API is answered here, ahead of Next, whose route handlers are several times slower. */
export async function createRouter(options: PagesOptions, trustedProxies: number): Promise<RequestListener> {
  const answerPage = await preparePages(options);
  // Next depends on the real Request and Response.
  const answerApi = getRequestListener(api.fetch, { overrideGlobalObjects: false });

  return (request, response) => {
    stampClientAddress(request, trustedProxies);
    const url = request.url ?? "/";
    const query = url.indexOf("?");
    const path = query < 0 ? url : url.slice(0, query);
    if (isApiPath(path)) void answerApi(request, response);
    else answerPage(request, response, path);
  };
}
