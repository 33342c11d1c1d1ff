export type SsoSettings = {
  issuer: string;
  clientId: string;
  clientSecret: string;
  /** What the button calls the provider. */
  name: string;
  /** The claim in which the provider says that it verified the email. */
  verifiedClaim: string;
};

const REQUIRED = ["OIDC_ISSUER", "OIDC_CLIENT_ID", "OIDC_CLIENT_SECRET"];
const LOOPBACK = ["localhost", "127.0.0.1", "[::1]"];

/** Null without single sign-on. Throws when the settings are incomplete or unsafe. */
export function ssoSettings(env: Record<string, string | undefined> = process.env): SsoSettings | null {
  const missing = REQUIRED.filter((name) => !env[name]);
  if (missing.length === REQUIRED.length) return null;
  if (missing.length > 0) throw new Error(`Single sign-on also needs ${missing.join(" and ")}.`);

  const issuer = env.OIDC_ISSUER!;
  const url = URL.canParse(issuer) ? new URL(issuer) : undefined;
  if (url?.protocol !== "https:" && !(url?.protocol === "http:" && LOOPBACK.includes(url.hostname))) {
    throw new Error("OIDC_ISSUER must be an https address, such as https://accounts.example.com.");
  }
  return {
    issuer,
    clientId: env.OIDC_CLIENT_ID!,
    clientSecret: env.OIDC_CLIENT_SECRET!,
    name: env.OIDC_NAME || "single sign-on",
    verifiedClaim: env.OIDC_EMAIL_VERIFIED_CLAIM || "email_verified",
  };
}
