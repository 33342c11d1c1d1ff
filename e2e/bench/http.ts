import assert from "node:assert/strict";
import net from "node:net";

/**
 * One keep-alive connection that speaks just enough HTTP/1.1. The load shares its cores with the server under test,
 * and Node's own client would take more of them than the server does.
 */
export class Connection {
  private socket: net.Socket;
  private headers: string;
  private received = Buffer.alloc(0);
  private waiting?: { resolve(answer: [status: number, body: string]): void; reject(error: Error): void };

  constructor(url: string, headers: Record<string, string> = {}) {
    const { hostname, port, host } = new URL(url);
    const all = Object.entries({ host, "content-type": "application/json", ...headers });
    this.headers = all.map(([name, value]) => `${name}: ${value}\r\n`).join("");
    this.socket = net.connect({ host: hostname, port: Number(port), noDelay: true });
    this.socket.on("data", (chunk) => this.read(chunk));
    this.socket.on("error", (error) => this.waiting?.reject(error));
    this.socket.on("close", () => this.waiting?.reject(new Error("The server closed the connection.")));
  }

  private read(chunk: Buffer) {
    this.received = this.received.length === 0 ? chunk : Buffer.concat([this.received, chunk]);
    const start = this.received.indexOf("\r\n\r\n") + 4;
    if (start < 4) return;
    const head = this.received.toString("latin1", 0, start);
    const length = Number(/content-length: (\d+)/i.exec(head)?.[1]);
    if (Number.isNaN(length)) return this.waiting!.reject(new Error(`No Content-Length in: ${head}`));
    if (this.received.length < start + length) return;
    const body = this.received.toString("utf8", start);
    this.received = Buffer.alloc(0);
    this.waiting!.resolve([Number(head.slice(9, 12)), body]);
  }

  /** The JSON of a successful answer. */
  async send(method: string, path: string, json = "") {
    const [status, body] = await new Promise<[number, string]>((resolve, reject) => {
      this.waiting = { resolve, reject };
      this.socket.write(
        `${method} ${path} HTTP/1.1\r\n${this.headers}content-length: ${Buffer.byteLength(json)}\r\n\r\n${json}`,
      );
    });
    if (status >= 300) assert.fail(`${method} ${path}: ${status} ${body}`);
    return JSON.parse(body);
  }

  close() {
    this.socket.destroy();
  }
}

export type Evaluation = { body: string; allowed: boolean };

/** Sends AuthZEN evaluations over many connections until `until` settles, and verifies each. */
export async function flood(
  connect: () => Connection,
  connections: number,
  evaluations: Evaluation[],
  until: Promise<unknown>,
) {
  let [answered, slowest, running] = [0, 0, true];
  const stop = () => (running = false);
  until.then(stop, stop);
  const started = performance.now();
  await Promise.all(
    Array.from({ length: connections }, async () => {
      const connection = connect();
      while (running) {
        const { body, allowed } = evaluations[answered++ % evaluations.length];
        const sent = performance.now();
        const { decision } = await connection.send("POST", "/access/v1/evaluation", body);
        slowest = Math.max(slowest, performance.now() - sent);
        if (Boolean(decision) !== allowed) assert.fail(`Wrong decision for ${body}`);
      }
      connection.close();
    }),
  );
  return { perSecond: (answered * 1000) / (performance.now() - started), slowest };
}
