import { connect } from "./http";
import type { ClientOptions, Decision, Decisions, Holder, Page } from "./types";

const MOST_PER_REQUEST = 1000;

export function createDecisions(options: ClientOptions): Decisions {
  const ask = connect(options);

  const whoCan: Decisions["whoCan"] = (question) =>
    ask<Page<Holder>>(
      `/api/who-can?${toQuery(question)}`,
      null,
      (page) => Array.isArray(page?.items) && (page.next_cursor === null || typeof page.next_cursor === "string"),
    );

  return {
    whoCan,
    check: (check) => ask<Decision>("/api/check", check, isDecision),

    async checkBatch(checks) {
      const decisions: Decision[] = [];
      for (let start = 0; start < checks.length; start += MOST_PER_REQUEST) {
        const part = checks.slice(start, start + MOST_PER_REQUEST);
        const { results } = await ask<{ results: Decision[] }>(
          "/api/check/batch",
          { checks: part },
          (answer) =>
            Array.isArray(answer?.results) && answer.results.length === part.length && answer.results.every(isDecision),
        );
        decisions.push(...results);
      }
      return decisions;
    },

    async checkRole(user, ...roles) {
      const { allowed } = await ask<{ allowed: boolean }>(
        "/api/check/role",
        { user, roles },
        (answer) => typeof answer?.allowed === "boolean",
      );
      return allowed;
    },

    async *whoCanAll(question) {
      let cursor: string | null = null;
      do {
        const page: Page<Holder> = await whoCan({ ...question, limit: MOST_PER_REQUEST, cursor });
        yield* page.items;
        cursor = page.next_cursor;
      } while (cursor !== null);
    },
  };
}

function isDecision(answer: unknown): boolean {
  const decision = answer as Partial<Decision> | null;
  return (
    typeof decision?.allowed === "boolean" && typeof decision.reason === "string" && Array.isArray(decision.grants)
  );
}

function toQuery(fields: object): string {
  const query = new URLSearchParams();
  for (const [name, value] of Object.entries(fields)) {
    if (value !== null && value !== undefined)
      query.set(name, value instanceof Date ? value.toISOString() : `${value}`);
  }
  return query.toString();
}
