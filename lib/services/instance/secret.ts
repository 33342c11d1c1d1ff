import { randomBytes } from "node:crypto";
import { reader } from "@/db/query";
import { settings } from "@/db/schema";

/** Made once and kept in the database, so that every instance has the same one. */
export async function instanceSecret(): Promise<string> {
  const [kept] = await reader()
    .insert(settings)
    .values({ key: "secret", value: randomBytes(32).toString("base64url") })
    .onConflictDoUpdate({ target: settings.key, set: { key: "secret" } })
    .returning();
  return kept!.value;
}
