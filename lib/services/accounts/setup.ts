import { sql } from "drizzle-orm";
import { reader, selectFirst } from "@/db/query";
import { newSecret } from "./secrets";

/** The secret of a new set-up link, or null once there is a user. */
export async function issueSetupToken(): Promise<string | null> {
  const { secret, hash } = newSecret();
  const issued = await selectFirst(
    reader(),
    sql`insert into whocan.setup_links (hash, expires_at)
      select ${hash}, now() + interval '1 day' where not exists (select from hubstudio.users) returning hash`,
  );
  return issued ? secret : null;
}
