import { drizzle } from "drizzle-orm/node-postgres";
import type { PoolClient } from "pg";
import { getPool } from "./pool";
import type { Db } from "./query";

export type Transaction = Db & { $client: PoolClient };

type Options = { rollBack?: boolean; snapshot?: boolean };

/** Drizzle's own `transaction` leaks its connection when BEGIN fails, and cannot roll back without an error. */
export async function transaction<Result>(
  work: (tx: Transaction) => Promise<Result>,
  { rollBack = false, snapshot = false }: Options = {},
): Promise<Result> {
  const client = await getPool().connect();
  let broken = false;
  try {
    // Spelled out because the write lock relies on each statement seeing what was committed before it.
    const mode = snapshot ? "repeatable read read only" : "read committed";
    await client.query(`begin isolation level ${mode}; set local jit = off`);
    const result = await work(drizzle({ client }));
    await client.query(rollBack ? "rollback" : "commit");
    return result;
  } catch (error) {
    await client.query("rollback").catch(() => (broken = true));
    throw error;
  } finally {
    client.release(broken);
  }
}
