import { createDecisions } from "./decisions";
import { type ExpressGuard, type NextGuard, toExpressGuard, toNextGuard } from "./frameworks";
import { createGuards, type GuardOptions, type Guards } from "./guards";
import type { ClientOptions, Decisions } from "./types";

export { WhocanError } from "./http";
export type { Check, ClientOptions, Decision, Holder, Page, Question, User } from "./types";

export interface Client extends Decisions {
  /** Guards that are Express middleware. */
  express<Incoming extends { params?: unknown }>(options: GuardOptions<Incoming>): Guards<ExpressGuard<Incoming>>;
  /** Guards that wrap a Next route handler. */
  next<Incoming extends Request = Request>(options: GuardOptions<Incoming>): Guards<NextGuard<Incoming>>;
}

/** Connects a backend to Whocan. Nothing is cached, so a revoked grant is refused on the next request. */
export function createClient(options: ClientOptions): Client {
  const decisions = createDecisions(options);
  return {
    ...decisions,
    express: (guardOptions) => createGuards(decisions, guardOptions, toExpressGuard),
    next: (guardOptions) => createGuards(decisions, guardOptions, toNextGuard),
  };
}
