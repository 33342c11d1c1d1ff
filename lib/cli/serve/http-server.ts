import { once } from "node:events";
import http from "node:http";
import net, { type AddressInfo } from "node:net";
import { setTimeout as delay } from "node:timers/promises";

const DRAIN_PATIENCE_MS = 25_000;
// Longer than the minute for which proxies commonly reuse a connection.
const KEEP_ALIVE_MS = 65_000;
// A note travels in the URL, where 2,000 characters take up to 24 kB. Node's default is 16 kB.
const HEADER_BYTES = 64 * 1024;

async function listen(server: net.Server, host: string, port: number): Promise<void> {
  try {
    await once(server.listen(port, host), "listening");
  } catch (cause) {
    const { code } = cause as NodeJS.ErrnoException;
    const message =
      code === "EADDRINUSE"
        ? `Port ${port} on ${host} is already in use. Stop what is using it, or set PORT to another.`
        : `Cannot listen on ${host}, port ${port} (${code}). Check HOST and PORT.`;
    throw new Error(message, { cause });
  }
}

/** Makes sure that the port can be had, and turns port 0 into a free one. */
export async function checkPort(host: string, port: number): Promise<number> {
  const probe = net.createServer((socket) => socket.destroy());
  await listen(probe, host, port);
  const { port: free } = probe.address() as AddressInfo;
  await once(probe.close(), "close");
  return free;
}

/** Starts to serve. The function it returns stops, once the requests in flight have their answers. */
export async function serveHttp(
  handle: http.RequestListener,
  host: string,
  port: number,
): Promise<() => Promise<void>> {
  let inFlight = 0;
  let draining = false;
  function countDown(): void {
    inFlight--;
  }

  const server = http.createServer(
    { keepAliveTimeout: KEEP_ALIVE_MS, maxHeaderSize: HEADER_BYTES },
    (request, response) => {
      inFlight++;
      response.on("close", countDown);
      if (draining) response.setHeader("connection", "close");
      handle(request, response);
    },
  );
  await listen(server, host, port);

  return async () => {
    draining = true;
    server.close();
    const deadline = Date.now() + DRAIN_PATIENCE_MS;
    while (inFlight > 0 && Date.now() < deadline) await delay(10);
    server.closeAllConnections();
  };
}
