type Call = [method: string, path: string, body?: object];

/** One call to every route that decides, each about this person editing dashboard 7, and one to health. */
function decisionCalls(user: string): Call[] {
  const question = { user, permission: "dashboard.edit", target_id: "7" };
  const evaluation = {
    subject: { type: "user", id: user },
    action: { name: "edit" },
    resource: { type: "dashboard", id: "7" },
  };
  return [
    ["GET", "/api/health"],
    ["POST", "/api/check", question],
    ["POST", "/api/check", { ...question, at: new Date().toISOString() }],
    ["POST", "/api/check/batch", { checks: [question] }],
    ["POST", "/api/check/explain", question],
    ["POST", "/api/check/role", { user, roles: ["admin", "viewer"] }],
    ["POST", "/api/check/request", { user, method: "PATCH", path: "/dashboards/7" }],
    ["GET", "/api/who-can?permission=dashboard.edit&target_id=7"],
    ["GET", `/api/users/${user}/permissions`],
    ["GET", "/api/groups/me/permissions"],
    ["POST", "/access/v1/evaluation", evaluation],
    ["POST", "/access/v1/evaluations", { evaluations: [evaluation] }],
    ["POST", "/access/v1/search/subject", evaluation],
    ["POST", "/access/v1/search/resource", evaluation],
    ["POST", "/access/v1/search/action", evaluation],
  ];
}

/** Calls an instance with a token. */
export function callerOf(origin: string, token: string) {
  return async (method: string, path: string, body?: object) => {
    const started = performance.now();
    const headers = { authorization: `Bearer ${token}`, "content-type": "application/json" };
    const response = await fetch(origin + path, { method, headers, body: body && JSON.stringify(body) });
    return { path, status: response.status, body: await response.json(), ms: performance.now() - started };
  };
}

export type Caller = ReturnType<typeof callerOf>;

export const UNAVAILABLE = { error: "unavailable", message: "The database is not answering. Try again in a moment." };

export function askEveryRoute(call: Caller, user: string) {
  return Promise.all(decisionCalls(user).map((args) => call(...args)));
}

/** The answers with any other status. */
export async function answersOtherThan(status: number, call: Caller, user: string) {
  return (await askEveryRoute(call, user)).filter((answer) => answer.status !== status);
}
