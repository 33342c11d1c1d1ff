import { WhocanError } from "./http";
import type { Decisions, User } from "./types";

const LONGEST_TARGET = 255;

export interface GuardOptions<Incoming> {
  /** Says who made the request, from your own session or token. Nothing means that nobody is signed in. */
  user(request: Incoming): User | null | undefined | Promise<User | null | undefined>;
  /** Told the cause of each 503. The default is `console.error`. */
  onUnavailable?(error: WhocanError): void;
}

export interface Guards<Guard> {
  /** `targetParam` names the path parameter that holds the target's id. */
  requirePermission(permission: string, targetParam?: string): Guard;
  requireRole(...roles: string[]): Guard;
}

interface Refusal {
  status: number;
  body: object;
}

/** Resolves to null when the request may go on. Rejects when the route itself is wrong. */
export type Gate<Incoming> = (request: Incoming, params: unknown) => Promise<Refusal | null>;

/** The rules that every framework shares. `adapt` turns a gate into that framework's kind of guard. */
export function createGuards<Incoming, Guard>(
  decisions: Decisions,
  options: GuardOptions<Incoming>,
  adapt: (gate: Gate<Incoming>) => Guard,
): Guards<Guard> {
  function guard(forbid: (user: User, params: unknown) => Promise<object | null>): Guard {
    return adapt(async (request, params) => {
      const user = await options.user(request);
      if (!user && user !== 0) return { status: 401, body: { error: "unauthenticated", message: "Sign in first." } };
      try {
        const body = await forbid(user, params);
        return body && { status: 403, body };
      } catch (error) {
        if (!(error instanceof WhocanError)) throw error;
        (options.onUnavailable ?? console.error)(error);
        return { status: 503, body: { error: "unavailable", message: "Access cannot be checked right now." } };
      }
    });
  }

  return {
    requirePermission: (permission, targetParam) =>
      guard(async (user, params) => {
        const target_id = targetParam === undefined ? null : readTarget(params, targetParam);
        const grantable = target_id === null || isStorable(target_id);
        const allowed = grantable && (await decisions.check({ user, permission, target_id })).allowed;
        return allowed ? null : { error: "permission_denied", permission, target_id };
      }),

    requireRole(...roles) {
      if (roles.length === 0) throw new TypeError("requireRole needs at least one role");
      return guard(async (user) =>
        (await decisions.checkRole(user, ...roles)) ? null : { error: "role_required", roles },
      );
    },
  };
}

/** Whocan rejects a question about any other target, and a visitor's odd path must not look like an outage. */
function isStorable(target: string): boolean {
  return [...target].length <= LONGEST_TARGET && !/[\0\p{Surrogate}]/u.test(target);
}

function readTarget(params: unknown, name: string): string {
  const value = (params as Record<string, unknown> | undefined)?.[name];
  // A catch-all parameter arrives as its segments.
  const target = Array.isArray(value) ? value.join("/") : value;
  if (typeof target === "number" || (typeof target === "string" && target !== "")) return `${target}`;
  throw new Error(`requirePermission reads its target from the path parameter "${name}", which is missing or empty`);
}
