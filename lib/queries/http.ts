import { WhocanError, type Failure, type Outcome } from "@/lib/domain/errors";

function unreachable(): WhocanError {
  return new WhocanError("unavailable", "Whocan is not answering. Check your connection and try again.");
}

export function errorFrom({ error, message, ...details }: Failure): WhocanError {
  return new WhocanError(error, message ?? "You do not have access to this.", details);
}

export async function getJson<Data>(url: string, signal?: AbortSignal): Promise<Data> {
  const response = await fetch(url, { signal }).catch(() => null);
  const body: unknown = await response?.json().catch(() => null);
  if (!response || !body) throw unreachable();
  if (!response.ok) throw errorFrom(body as Failure);
  return body as Data;
}

/** A server action's data, or its failure as an error. */
export async function unwrap<Data>(call: Promise<Outcome<Data>>): Promise<Data> {
  const outcome = await call.catch(() => null);
  if (!outcome) throw unreachable();
  if (!outcome.ok) throw errorFrom(outcome);
  return outcome.data;
}
