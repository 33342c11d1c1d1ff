import { z } from "zod";
import { SignInMethods, Token } from "@/lib/domain/schemas/accounts";
import { pageOf, PageQuery } from "@/lib/domain/schemas/page";
import { signInMethods } from "@/lib/services/accounts/methods";
import { listTokens, revokeToken } from "@/lib/services/accounts/tokens";
import { pathUser, route, type Route } from "../route";

/** No route creates a token or a link, since a token must not. */
export const accountRoutes: Route[] = [
  route(
    { method: "GET", path: "/api/users/{user}/sign-in", summary: "See how a person signs in", answer: SignInMethods },
    (call) => signInMethods(call.actor, pathUser(call)),
  ),
  route(
    {
      method: "GET",
      path: "/api/users/{user}/tokens",
      summary: "List a person's tokens, without their secrets",
      query: PageQuery,
      answer: pageOf(Token),
    },
    (call) => listTokens(call.actor, pathUser(call), call.query),
  ),
  route(
    {
      method: "DELETE",
      path: "/api/users/{user}/tokens/{token_id}",
      summary: "Revoke a token",
      answer: z.object({ revoked: z.boolean() }),
    },
    (call) => revokeToken(call.actor, pathUser(call), call.params.token_id),
  ),
];
