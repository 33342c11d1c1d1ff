import assert from "node:assert/strict";
import { withQuery } from "../../lib/domain/urls";
import { FINDING_KINDS } from "../../lib/domain/schemas/overview";
import { groupsBySize } from "./changes";
import { median, percentile, record, timeEach } from "./report";
import type { Site } from "./site";

const CALLS = 20;
const TYPED = ["r", "zo", "rev", "chloe", "team 4", "berg 12", "person77", "nothing like it"];

/** A request, and the fields that its answer must have. */
type Case = { path: string; body?: object; expected: object };

const folded = (text: string) => text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();

/** The worst subjects that the data has: the largest group, the one with most grants, the person in most groups. */
export function extremes(site: Site) {
  const { users, groupsOf, grantsOf } = site.truth;
  const groups = groupsBySize(site);
  const largest = groups.at(-1)!;
  const most = <Item>(items: Item[], size: (item: Item) => number) =>
    items.reduce((a, b) => (size(b) > size(a) ? b : a));
  return {
    largest,
    richest: most(groups, (group) => grantsOf(group).length),
    busiest: most(users, (user) => groupsOf(user.user_id).length).user_id as number,
    widest: grantsOf(largest).find((grant) => grant.target_id !== null) ?? site.truth.checks(1, 70)[0],
  };
}

async function casesFor(site: Site): Promise<Record<string, Case[]>> {
  const { truth } = site;
  const { largest, richest, busiest, widest } = extremes(site);
  const checks = truth.checks(CALLS, 71);
  const [groups, resources] = [
    await site.sql("select * from hubstudio.groups"),
    await site.sql("select * from whocan.resources"),
  ];
  const type = widest.permission.split(".")[0];
  const at = new Date().toISOString();

  const list = (path: string, total: number, query = {}) => ({ path: withQuery(path, query), expected: { total } });
  const searches = (path: string, rows: object[], texts: (row) => unknown[], query = {}) =>
    TYPED.map((q) =>
      list(path, rows.filter((row) => texts(row).some((text) => folded(String(text)).includes(q))).length, {
        q,
        limit: 30,
        ...query,
      }),
    );
  const whoCan = ({ permission, target_id }, query = {}) =>
    list("/api/who-can", truth.whoCan(permission, target_id).size, { permission, target_id, ...query });
  const held = (user: number) =>
    truth.userById.get(user)!.is_active ? truth.groupsOf(user).flatMap(truth.grantsOf) : [];
  const distinct = (grants) => new Set(grants.map((grant) => `${grant.permission} ${grant.target_id}`)).size;
  const permissions = (user: number) => list(`/api/users/${user}/permissions`, distinct(held(user)));
  const lacking = (user: number, other: number) =>
    distinct(held(user).filter((grant) => !truth.isAllowed(other, grant.permission, grant.target_id ?? "*")));
  const asking = (path: string, more = {}) =>
    checks.map(({ allowed, ...asked }) => ({ path, body: { ...asked, ...more }, expected: { allowed } }));
  const history = async (query: object, rows: string) =>
    list(
      "/api/changes",
      Number((await site.sql(`select count(distinct change_id) from whocan.change_rows where ${rows}`))[0].count),
      query,
    );
  const targets = (group: number) =>
    new Set(
      truth
        .grantsOf(group)
        .filter((grant) => grant.permission.startsWith(`${type}.`) && grant.target_id)
        .map((grant) => grant.target_id),
    );

  return {
    "Who can": checks.map((asked) => whoCan(asked)),
    "Who can, on what the largest group holds": [whoCan(widest)],
    "Who can as of a past moment, on the same": [whoCan(widest, { at })],
    "An as-of check": asking("/api/check", { at }),
    "A check with its denial's suggestions": asking("/api/check/explain"),
    People: [list("/api/users", truth.users.length)],
    "The person picker": searches("/api/users", truth.users, (user) => [user.name, user.email]),
    "A person's permissions": checks.map(({ user }) => permissions(user)),
    "… for the person in most groups": [permissions(busiest)],
    "Comparing two people": checks.map(({ user }) =>
      list("/api/compare", lacking(user, checks[0].user), { user, other: checks[0].user }),
    ),
    "Groups, and their picker": [
      list("/api/groups", groups.length),
      ...searches("/api/groups", groups, (group) => [group.name, group.description]),
    ],
    "Members of the largest group": [list(`/api/groups/${largest}/members`, truth.membersOf(largest).length)],
    "The grid of the group with most grants": [list(`/api/groups/${richest}/grid`, targets(richest).size, { type })],
    "A resource's matrix": checks.map(({ permission, target_id }) =>
      list("/api/matrix", groups.length, { type: permission.split(".")[0], target_id }),
    ),
    "Resources, and their picker": [
      list("/api/resources", resources.length),
      ...searches("/api/resources", resources, (row) => [row.name, row.id]),
    ],
    History: [
      await history({}, "true"),
      await history({ group_id: largest }, `group_id = ${largest}`),
      await history({ user: busiest }, `user_id = ${busiest}`),
    ],
    // The tests hold these to their answers. Here they only have to succeed.
    "The search box": TYPED.map((q) => ({ path: withQuery("/api/search", { q }), expected: {} })),
    ...Object.fromEntries(
      FINDING_KINDS.map((kind) => [
        `The overview's finding ${kind}`,
        [{ path: `/api/findings?kind=${kind}&limit=1`, expected: {} }],
      ]),
    ),
    "The overview's other cards": ["/api/expiring", "/api/activity", "/api/who-can?permission=org.admin"].map(
      (path) => ({ path, expected: {} }),
    ),
  };
}

export async function measurePageData(site: Site) {
  const all = await casesFor(site);
  const connection = site.connect();
  function time(cases: Case[]) {
    return timeEach(
      Array.from({ length: Math.max(CALLS, cases.length) }, (_, index) => cases[index % cases.length]),
      ({ path, body }) => connection.send(body ? "POST" : "GET", path, body && JSON.stringify(body)),
      (answer, { path, expected }) =>
        Object.entries(expected).forEach(([field, value]) => assert.equal(answer[field], value, path)),
    );
  }
  for (const [what, cases] of Object.entries(all))
    record(`${what}, p95 (${site.name})`, percentile(await time(cases), 95), "ms", { atMost: 200 });

  for (const what of ["People", "Who can, on what the largest group holds"]) {
    const [first] = all[what];
    const from = (cursor: string) => `${first.path}${first.path.includes("?") ? "&" : "?"}cursor=${cursor}`;
    let cursor = "";
    for (let next = ""; next !== null; next = (await connection.send("GET", `${from(next)}&limit=1000`)).next_cursor)
      cursor = next;
    record(
      `${what}: a page at the end against the first`,
      median(await time([{ ...first, path: from(cursor) }])) / median(await time([first])),
      "x",
      { atMost: 1.25 },
    );
  }
  connection.close();
}
