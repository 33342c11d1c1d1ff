import { randomBytes } from "node:crypto";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import pg from "pg";
import { findPostmaster } from "../embedded/postmaster";
import { openEmbeddedServer } from "../embedded/server";

/** A PostgreSQL server for tests. It never reads DATABASE_URL or the user's data folder. */
export async function startTestServer(): Promise<{ url: string; stop(): Promise<void> }> {
  const given = process.env.WHOCAN_TEST_DATABASE_URL;
  if (given) return { url: given, stop: () => Promise.resolve() };

  const dataDir = fs.mkdtempSync(path.join(os.tmpdir(), "whocan-test-"));
  const server = await openEmbeddedServer(dataDir, { throwaway: true });

  // An interrupted run exits without its tear-down.
  function abandon(): void {
    const postmaster = findPostmaster(dataDir);
    if (postmaster) process.kill(postmaster.pid, "SIGQUIT");
    fs.rmSync(dataDir, { recursive: true, force: true, maxRetries: 5 });
  }
  process.once("exit", abandon);

  return {
    url: server.url,
    async stop() {
      process.off("exit", abandon);
      await server.release();
      fs.rmSync(dataDir, { recursive: true, force: true });
    },
  };
}

/** Runs one statement on a connection of its own. */
export async function runSql(url: string, text: string, params?: unknown[]): Promise<pg.QueryResultRow[]> {
  const client = new pg.Client(url);
  await client.connect();
  try {
    return (await client.query(text, params)).rows;
  } finally {
    await client.end();
  }
}

type ScratchDatabase = {
  name: string;
  url: string;
  create(template?: string): Promise<void>;
  drop(): Promise<void>;
};

/** Names a database that no other test uses. */
export function scratchDatabase(serverUrl: string): ScratchDatabase {
  const name = `whocan_test_${randomBytes(8).toString("hex")}`;
  const url = new URL(serverUrl);
  url.pathname = name;
  return {
    name,
    url: url.href,
    async create(template = "template0") {
      await runSql(serverUrl, `CREATE DATABASE ${name} TEMPLATE ${template}`);
    },
    async drop() {
      await runSql(serverUrl, `DROP DATABASE IF EXISTS ${name} WITH (FORCE)`);
    },
  };
}
