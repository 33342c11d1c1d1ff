import { reader } from "@/db/query";
import { tokens } from "@/db/schema";
import { newSecret } from "@/lib/services/accounts/secrets";
import { api } from "../app";

export type Caller = (method: string, path: string, body?: unknown, headers?: object) => Promise<Response>;

/** Sends requests through the real router, with a new token of this user's. A text or a stream goes as it is. */
export async function callerFor(userId: number): Promise<Caller> {
  const { secret, hash } = newSecret();
  await reader().insert(tokens).values({ hash, user_id: userId, name: "Test", read_only: false });
  return async (method, path, body, headers) =>
    api.request(path, {
      method,
      headers: { authorization: `Bearer ${secret}`, "content-type": "application/json", ...headers },
      body: typeof body === "string" || body instanceof ReadableStream ? body : JSON.stringify(body),
      ...(body instanceof ReadableStream && { duplex: "half" }),
    });
}
