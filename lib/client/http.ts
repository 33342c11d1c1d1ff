import type { ClientOptions } from "./types";

/** Whocan gave no usable answer. `code` is its own error code, or `unavailable` when it sent none. */
export class WhocanError extends Error {
  override readonly name = "WhocanError";

  constructor(
    message: string,
    readonly code: string = "unavailable",
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}

type Json = Record<string, unknown> | null | undefined;
type Ask = <Answer>(path: string, body: object | null, isWellFormed: (answer: Json) => boolean) => Promise<Answer>;

/** Gives a function that sends one request (a GET when there is no body) and accepts only a well-formed 200. */
export function connect({ url, token, timeoutMs = 2000 }: ClientOptions): Ask {
  if (!/^https?:\/\/./i.test(url)) throw new TypeError("Whocan's url must start with http:// or https://");
  // Checked here because fetch would quote a malformed token in its error, and so in somebody's log.
  if (!/^[!-~]+$/.test(token?.trim() ?? "")) throw new TypeError("Whocan's token is missing or malformed");
  if (!Number.isInteger(timeoutMs) || timeoutMs <= 0) throw new TypeError("timeoutMs must be a positive integer");

  async function send(path: string, body: object | null): Promise<{ status: number; text: string }> {
    try {
      const response = await fetch(url.replace(/\/+$/, "") + path, {
        method: body ? "POST" : "GET",
        headers: { authorization: `Bearer ${token.trim()}`, "content-type": "application/json" },
        body: body && JSON.stringify(body),
        cache: "no-store",
        redirect: "manual",
        signal: AbortSignal.timeout(timeoutMs),
      });
      return { status: response.status, text: await response.text() };
    } catch (cause) {
      const timedOut = cause instanceof Error && cause.name === "TimeoutError";
      const problem = timedOut ? `did not answer within ${timeoutMs} ms` : "could not be reached";
      throw new WhocanError(`Whocan ${problem}`, "unavailable", { cause });
    }
  }

  return async <Answer>(path: string, body: object | null, isWellFormed: (answer: Json) => boolean) => {
    const { status, text } = await send(path, body);
    const answer = parseJson(text);
    if (status !== 200) {
      const detail = typeof answer?.message === "string" ? `: ${answer.message}` : "";
      const code = typeof answer?.error === "string" ? answer.error : undefined;
      throw new WhocanError(`Whocan answered ${status}${detail}`, code);
    }
    if (!isWellFormed(answer)) throw new WhocanError("Whocan's answer is not in the expected form");
    return answer as Answer;
  };
}

function parseJson(text: string): Json {
  try {
    return JSON.parse(text) as Json;
  } catch {
    return null;
  }
}
