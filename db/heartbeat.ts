import type { PoolClient } from "pg";
import { dropIdleConnections, getPool } from "./pool";
import { socketOf } from "./session";

const BEAT_MS = 1_000;
const SILENT_BEATS = 15;

/** The server's half: it ends a transaction whose heartbeat has stopped, which frees the write lock for others. */
export const EXPECT_HEARTBEAT = `set local idle_in_transaction_session_timeout = ${BEAT_MS * SILENT_BEATS}`;

type Heartbeat = {
  /** The server process that runs the transaction, once it is known. */
  backend?: number;
  stop(): void;
};

/**
 * A transaction may take any time, so it has no deadline. Instead each side must keep hearing from the other, and the
 * connection is closed when it does not. Beats are counted rather than timed, so a busy process does not blame the server.
 */
export function startHeartbeat(client: PoolClient): Heartbeat {
  const socket = socketOf(client);
  let heard = socket.bytesRead;
  let silent = 0;
  let asking = false;

  async function beat(): Promise<void> {
    silent = socket.bytesRead === heard ? silent + 1 : 0;
    heard = socket.bytesRead;
    if (silent >= SILENT_BEATS) {
      socket.destroy();
      dropIdleConnections();
    } else if ((client as PoolClient & { readyForQuery: boolean }).readyForQuery) {
      // An empty statement, which even a failed transaction accepts.
      await client.query(";");
    } else if (silent > 1 && !asking && heartbeat.backend) {
      asking = true;
      if (await isWorking(heartbeat.backend).finally(() => (asking = false))) silent = 0;
    }
  }

  const timer = setInterval(() => beat().catch(() => {}), BEAT_MS);
  const heartbeat: Heartbeat = { stop: () => clearInterval(timer) };
  return heartbeat;
}

/** False when the process is gone, or is waiting for us while we wait for it. */
async function isWorking(backend: number): Promise<boolean> {
  const working = "select from pg_stat_activity where pid = $1 and wait_event_type is distinct from 'Client'";
  return (await getPool("probes").query(working, [backend])).rowCount === 1;
}
