import { randomBytes, randomInt } from "node:crypto";
import fs from "node:fs";
import net from "node:net";
import path from "node:path";

/** What it takes to connect. It is remembered, so that a URL handed to a backend stays valid. */
type Access = { port: number; password: string };

export const LOOPBACK = "127.0.0.1";
export const OWNER = "whocan";

export function accessUrl({ port, password }: Access): string {
  return `postgresql://${OWNER}:${password}@${LOOPBACK}:${port}/${OWNER}`;
}

export function readAccess(dataDir: string): Access {
  const file = path.join(dataDir, "postgres.json");
  try {
    return JSON.parse(fs.readFileSync(file, "utf8"));
  } catch (cause) {
    throw new Error(`Cannot read the database's password from ${file}.`, { cause });
  }
}

export async function createAccess(dataDir: string): Promise<Access> {
  return saveAccess(dataDir, { port: await freePort(), password: randomBytes(24).toString("hex") });
}

/** The remembered access, moved to another port if something else has taken its own. */
export async function accessOnFreePort(dataDir: string): Promise<Access> {
  const access = readAccess(dataDir);
  return (await isFree(access.port)) ? access : saveAccess(dataDir, { ...access, port: await freePort() });
}

function saveAccess(dataDir: string, access: Access): Access {
  const file = path.join(dataDir, "postgres.json");
  fs.writeFileSync(`${file}.new`, JSON.stringify(access), { mode: 0o600, flush: true });
  fs.renameSync(`${file}.new`, file);
  return access;
}

/** Below the range that outgoing connections draw from, so it is likely to be free next time too. */
async function freePort(): Promise<number> {
  for (let attempt = 0; attempt < 100; attempt++) {
    const port = randomInt(15_432, 25_432);
    if (await isFree(port)) return port;
  }
  throw new Error(`Found no free port on ${LOOPBACK} for PostgreSQL.`);
}

function isFree(port: number): Promise<boolean> {
  return new Promise((resolve) => {
    const probe = net.createServer().once("error", () => resolve(false));
    probe.listen(port, LOOPBACK, () => probe.close(() => resolve(true)));
  });
}
