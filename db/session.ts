import type { Socket } from "node:net";
import pg from "pg";

/**
 * Make the server notice that we are gone, even while a statement waits for a lock. Otherwise each statement that we
 * give up on keeps a connection. They are not sent with the login, where PgBouncer would refuse them.
 */
const NOTICE_LOST_CLIENT = `
  set tcp_keepalives_idle = 10; set tcp_keepalives_interval = 3; set tcp_keepalives_count = 3;
  set tcp_user_timeout = 20000; set client_connection_check_interval = 1000`;

export const IDLE_CONNECTION_MS = 60_000;

/** For a lost client whose proxy keeps TCP alive. Behind a pooler, the session is not ours to end. */
const END_ABANDONED_SESSION = `
  set idle_session_timeout = ${IDLE_CONNECTION_MS + 10_000}; set idle_in_transaction_session_timeout = 15000`;

/** Compiling a plan takes longer than running any of ours: as-of queries would spend seconds on it. */
const NO_JIT = "set jit = off";

const UNSUPPORTED_ON_THIS_SYSTEM = "22023";
const HANDSHAKE_MS = 4_000;

/** Gives a server that does not answer less time than a pool gives its queue, which is otherwise the same setting. */
export class Session extends pg.Client {
  constructor(config?: pg.ClientConfig) {
    super({ ...config, connectionTimeoutMillis: HANDSHAKE_MS });
  }
}

/** A pooler logs us in by itself, so the first statement may be the first to meet a hung server. */
function promptly(text: string): pg.QueryConfig & { query_timeout: number } {
  return { text, query_timeout: HANDSHAKE_MS };
}

export function socketOf(client: pg.ClientBase): Socket {
  return (client as pg.Client).connection.stream as Socket;
}

/** Readies a new connection, or refuses it. */
export async function prepareSession(client: pg.ClientBase): Promise<void> {
  // A lost connection also fails the query that uses it. Without a listener, it would end the process.
  client.on("error", () => {});
  // The driver would wait for the server to close its side too, which a silent one never does.
  const socket = socketOf(client);
  socket.once("finish", () => socket.destroy());

  const { rows } = await client.query<{ standby: boolean; pid: number }>(
    promptly("select pg_is_in_recovery() as standby, pg_backend_pid() as pid"),
  );
  if (rows[0]?.standby) {
    const refusal = new Error("This server is a standby, which may still allow what has been revoked");
    throw Object.assign(refusal, { code: "25006" });
  }
  // A pooler makes up the process id that it gives at login.
  const isDirect = rows[0]?.pid === (client as pg.ClientBase & { processID: number }).processID;
  await client.query(promptly(isDirect ? `${NO_JIT}; ${END_ABANDONED_SESSION}` : NO_JIT));
  await client.query(promptly(NOTICE_LOST_CLIENT)).catch((error: pg.DatabaseError) => {
    if (error.code !== UNSUPPORTED_ON_THIS_SYSTEM) throw error;
  });
}
