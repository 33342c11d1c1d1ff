import { hash, randomBytes } from "node:crypto";

/** Secrets are 256 random bits, so a fast hash is enough to keep them out of the database. */
export function hashSecret(secret: string): string {
  return hash("sha256", secret);
}

export function newSecret(prefix: string = ""): { secret: string; hash: string } {
  const secret = prefix + randomBytes(32).toString("base64url");
  return { secret, hash: hashSecret(secret) };
}
