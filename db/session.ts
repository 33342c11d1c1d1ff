import type { Socket } from "node:net";
import type pg from "pg";

/**
 * Make the server notice that we are gone, even while a statement waits for a lock. Otherwise each statement that we
 * give up on keeps a connection. They are not sent with the login, where PgBouncer would refuse them.
 */
const NOTICE_LOST_CLIENT = `
  set tcp_keepalives_idle = 10; set tcp_keepalives_interval = 3; set tcp_keepalives_count = 3;
  set tcp_user_timeout = 20000; set client_connection_check_interval = 1000`;

const UNSUPPORTED_ON_THIS_SYSTEM = "22023";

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

  const { rows } = await client.query<{ standby: boolean }>("select pg_is_in_recovery() as standby");
  if (rows[0]?.standby) {
    const refusal = new Error("This server is a standby, which may still allow what has been revoked");
    throw Object.assign(refusal, { code: "25006" });
  }
  await client.query(NOTICE_LOST_CLIENT).catch((error: pg.DatabaseError) => {
    if (error.code !== UNSUPPORTED_ON_THIS_SYSTEM) throw error;
  });
}
