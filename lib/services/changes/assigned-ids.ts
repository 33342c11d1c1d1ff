import type { PoolClient } from "pg";

/**
 * Call before assigning ids. An altered sequence rolls back with its transaction, so a dry run shows the very ids, and
 * with them the digest, that the change will have.
 */
export async function assignIdsInTransaction(client: PoolClient, table: "users" | "groups"): Promise<void> {
  await client.query(`alter sequence whocan.${table}_id increment by 1`);
}
