import type { Gate } from "./guards";

interface ExpressResponse {
  status(code: number): { json(body: unknown): unknown };
}

export type ExpressGuard<Incoming> = (
  request: Incoming,
  response: ExpressResponse,
  next: (error?: unknown) => void,
) => void;

export type NextGuard<Incoming> = <Received extends Incoming, Context extends { params: Promise<unknown> }>(
  handler: (request: Received, context: Context) => Response | Promise<Response>,
) => (request: Received, context: Context) => Promise<Response>;

export function toExpressGuard<Incoming extends { params?: unknown }>(gate: Gate<Incoming>): ExpressGuard<Incoming> {
  return (request, response, next) => {
    gate(request, request.params)
      .then((refusal) => (refusal ? response.status(refusal.status).json(refusal.body) : next()))
      // Express takes next(undefined) and next("route") as leave to go on, so only an Error may reach it.
      .catch((cause: unknown) => next(cause instanceof Error ? cause : new Error("The guard failed", { cause })));
  };
}

export function toNextGuard<Incoming>(gate: Gate<Incoming>): NextGuard<Incoming> {
  return (handler) => async (request, context) => {
    const refusal = await gate(request, await context?.params);
    return refusal ? Response.json(refusal.body, { status: refusal.status }) : handler(request, context);
  };
}
