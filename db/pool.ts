import pg from "pg";

/**
 * Separate pools, so that writers queueing for the lock or a long export never hold up a check, and so that a hung
 * database fails a check within five seconds while an import may take minutes.
 */
const POOLS = {
  decisions: { max: 4, connectionTimeoutMillis: 3_000, query_timeout: 4_000 },
  reads: { max: 8, connectionTimeoutMillis: 10_000, query_timeout: 30_000 },
  transactions: { max: 8, connectionTimeoutMillis: 15_000 },
} satisfies Record<string, pg.PoolConfig>;

type PoolKind = keyof typeof POOLS;
type Connection = { url: string; pools: Partial<Record<PoolKind, pg.Pool>> };

// The launcher and Next each bundle this module, and must share one set of connections.
const shared = globalThis as { whocanConnection?: Connection };

export function connect(url: string): void {
  void disconnect();
  shared.whocanConnection = { url, pools: {} };
}

export async function disconnect(): Promise<void> {
  const pools = Object.values(shared.whocanConnection?.pools ?? {});
  shared.whocanConnection = undefined;
  await Promise.all(pools.map((pool) => pool.end()));
}

export function getPool(kind: PoolKind = "transactions"): pg.Pool {
  const connection = (shared.whocanConnection ??= { url: urlFromEnvironment(), pools: {} });
  return (connection.pools[kind] ??= createPool(connection.url, kind));
}

function urlFromEnvironment(): string {
  if (!process.env.DATABASE_URL) throw new Error("No database: run `whocan start`, or set DATABASE_URL.");
  return process.env.DATABASE_URL;
}

function createPool(connectionString: string, kind: PoolKind): pg.Pool {
  const pool = new pg.Pool({
    connectionString,
    application_name: "whocan",
    idleTimeoutMillis: 60_000,
    allowExitOnIdle: true,
    keepAlive: true,
    keepAliveInitialDelayMillis: 10_000,
    ...POOLS[kind],
  });
  // A lost connection also fails the query that uses it. Without listeners, it would end the process.
  pool.on("error", () => {});
  pool.on("connect", (client) => client.on("error", () => {}));
  return pool;
}
