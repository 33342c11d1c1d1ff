import { randomBytes, scrypt, timingSafeEqual } from "node:crypto";

type Cost = { N: number; r: number; p: number };

// 32 MB a hash. Each stored hash names its own cost, so this can rise later.
const COST: Cost = { N: 2 ** 15, r: 8, p: 3 };
const KEY_BYTES = 32;

// Node has four worker threads, which new database connections need too. A flood of sign-ins may take only two.
const lanes: Promise<unknown>[] = [Promise.resolve(), Promise.resolve()];

function derive(password: string, salt: Buffer, cost: Cost): Promise<Buffer> {
  const key = lanes.shift()!.then(() => runScrypt(password, salt, cost));
  lanes.push(key.catch(() => {}));
  return key;
}

function runScrypt(password: string, salt: Buffer, cost: Cost): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    // Keyboards differ in how they compose an accented letter.
    scrypt(password.normalize("NFKC"), salt, KEY_BYTES, { ...cost, maxmem: 256 * cost.N * cost.r }, (error, key) =>
      error ? reject(error) : resolve(key),
    );
  });
}

export async function hashPassword(password: string): Promise<string> {
  const salt = randomBytes(16);
  const key = await derive(password, salt, COST);
  return ["scrypt", COST.N, COST.r, COST.p, salt.toString("base64url"), key.toString("base64url")].join("$");
}

/** Without a stored hash it does the same work, so that the time does not tell who has an account. */
export async function passwordMatches(password: string, stored: string | null): Promise<boolean> {
  if (stored === null) return hashPassword(password).then(() => false);
  const [, N, r, p, salt = "", key = ""] = stored.split("$");
  const derived = await derive(password, Buffer.from(salt, "base64url"), { N: Number(N), r: Number(r), p: Number(p) });
  return timingSafeEqual(derived, Buffer.from(key, "base64url"));
}
