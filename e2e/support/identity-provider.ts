import { generateKeyPairSync } from "node:crypto";
import { once } from "node:events";
import { createServer, type RequestListener } from "node:http";
import type { AddressInfo } from "node:net";
import Provider from "oidc-provider";

type Accounts = Record<string, Record<string, unknown>>;

const CLIENT = { client_id: "whocan", client_secret: "a client secret for tests" };

// The provider's own sign-in page would fetch web fonts.
const LOGIN_PAGE = `<!doctype html><title>Provider</title><link rel="icon" href="data:,">
  <form><label>Subject <input name="subject"></label><button>Continue</button></form>`;

/** A real OpenID provider on loopback. It listens first, since it and its client each need the other's address. */
export async function startIdentityProvider() {
  let answer: RequestListener;
  const server = createServer((request, response) => answer(request, response)).listen(0, "127.0.0.1");
  await once(server, "listening");
  const issuer = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  const key = generateKeyPairSync("rsa", { modulusLength: 2048 }).privateKey.export({ format: "jwk" });

  /** `accounts` holds the claims of each subject, and may be changed later. */
  function serve(clientOrigin: string, accounts: Accounts, { claimsInIdToken = false } = {}) {
    const provider = new Provider(issuer, {
      clients: [{ ...CLIENT, redirect_uris: [`${clientOrigin}/api/auth/callback/oidc`] }],
      claims: { email: ["email", "email_verified"], profile: ["name"] },
      conformIdTokenClaims: !claimsInIdToken,
      findAccount: (_, sub) => ({ accountId: sub, claims: () => ({ sub, ...accounts[sub] }) }),
      features: { devInteractions: { enabled: false } },
      cookies: { keys: ["a cookie key for tests"] },
      jwks: { keys: [key] },
      ttl: { AccessToken: 600, Grant: 600, IdToken: 600, Interaction: 600, Session: 600 },
    });
    const protocol = provider.callback();
    answer = async (request, response) => {
      const url = new URL(request.url!, issuer);
      if (!url.pathname.startsWith("/interaction/")) return protocol(request, response);
      const accountId = url.searchParams.get("subject");
      if (accountId === null) return response.setHeader("content-type", "text/html").end(LOGIN_PAGE);
      if (!(accountId in accounts)) return provider.interactionFinished(request, response, { error: "access_denied" });
      const grant = new provider.Grant({ accountId, clientId: CLIENT.client_id });
      grant.addOIDCScope("openid email profile");
      await provider.interactionFinished(request, response, {
        login: { accountId },
        consent: { grantId: await grant.save() },
      });
    };
  }

  return {
    settings: { OIDC_ISSUER: issuer, OIDC_CLIENT_ID: CLIENT.client_id, OIDC_CLIENT_SECRET: CLIENT.client_secret },
    serve,
    stop: () => server.close().closeAllConnections(),
  };
}
