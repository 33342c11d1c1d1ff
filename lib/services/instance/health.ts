import { batched } from "@/db/batcher";
import { getPool } from "@/db/pool";

const ping = batched<null, null>(async (asked) => {
  await getPool("decisions").query("select from hubstudio.users limit 1");
  return asked;
});

/** Throws unless the database answers. */
export async function checkHealth(): Promise<{ status: "ok" }> {
  await ping([null]);
  return { status: "ok" };
}
