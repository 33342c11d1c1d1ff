import fs from "node:fs";
import path from "node:path";

export const SIZES = {
  usual: { users: 10_000, groups: 1_000, memberships: 50_000, resources: 10_000, grants: 100_000 },
  large: { users: 100_000, groups: 10_000, memberships: 500_000, resources: 100_000, grants: 1_000_000 },
};

const ACTIONS = { dashboard: ["view", "edit"], dataset: ["read", "readwrite"], project: ["view", "edit", "admin"] };
const FIRST = "Ada Bo Chloé Dev Elif Finn Gita Hugo Ines Jun Kofi Lena Mateo Nia Omar Pia Ravi Sara Theo Zoë".split(
  " ",
);
const LAST = "Abara Berg Costa Diaz Eze Faulk Gupta Haas Ito Jones Kim Lund Müller Novak Osei Park Rossi".split(" ");
const TOPICS = "Revenue Churn Fleet Payroll Pricing Support Growth Quality Billing Inventory Hiring Traffic".split(" ");
const ROLES = [...Array(14).fill("viewer"), "editor", "editor", "editor", "editor", "management", "cs_staff"];

/** Whole numbers below a bound, the same on every run (a xorshift generator). */
export function seededRandom(seed: number) {
  let state = Math.imul(seed, 0x9e3779b1) || 1;
  return (below: number) => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return Math.floor(((state >>> 0) / 2 ** 32) * below);
  };
}

/**
 * Writes a fictional organization as import files. Group 1 holds everyone, group 2 has a twentieth of all grants,
 * user 1 is in 500 groups, one group in 200 has an organization-wide grant, and both group sizes and grants have a
 * long tail.
 */
export function generate(folder: string, size: (typeof SIZES)["usual"]) {
  const random = seededRandom(1);
  const pick = <Item>(items: Item[]) => items[random(items.length)];
  /** From `least` to `most`, small numbers far more often. */
  const skewed = (least: number, most: number) => least + Math.floor((most - least + 1) * (random(1e9) / 1e9) ** 2);
  const upTo = (count: number) => Array.from({ length: count }, (_, index) => index + 1);
  const write = (name: string, header: string, rows: Iterable<string>) =>
    fs.writeFileSync(path.join(folder, `${name}.csv`), `${header}\n${[...rows].join("\n")}\n`);

  const types = Object.keys(ACTIONS);
  const typeOf = (resource: number) => types[resource % types.length];

  write(
    "users",
    "user_id,email,name,role,is_active",
    upTo(size.users).map((id) => {
      const role = id % 2_000 === 0 ? "admin" : pick(ROLES);
      return `${id},person${id}@example.com,${pick(FIRST)} ${pick(LAST)} ${id},${role},${id % 101 !== 0}`;
    }),
  );
  write(
    "groups",
    "group_id,name",
    upTo(size.groups).map((id) => `${id},${id === 1 ? "Everyone" : `${pick(TOPICS)} team ${id}`}`),
  );
  write(
    "resources",
    "type,id,name",
    upTo(size.resources).map((id) => `${typeOf(id)},${id},${pick(TOPICS)} ${typeOf(id)} ${id}`),
  );

  const members = new Set([...upTo(size.users).map((user) => `${user},1`), ...upTo(500).map((group) => `1,${group}`)]);
  while (members.size < size.memberships) members.add(`${1 + random(size.users)},${skewed(2, size.groups)}`);
  write("user_groups", "user_id,group_id", members);

  const grants = new Set(["1,feature.agent_builder,", "1,dashboard.view,3"]);
  /** A tier with those below it, but for one time in a hundred, until there are `count` grants. */
  function grantUntil(count: number, group: () => number, resource: () => number) {
    while (grants.size < count) {
      const [to, on] = [group(), resource()];
      const tiers = ACTIONS[typeOf(on)].slice(0, skewed(1, ACTIONS[typeOf(on)].length));
      for (const action of random(100) === 0 ? tiers.slice(-1) : tiers)
        if (grants.size < count) grants.add(`${to},${typeOf(on)}.${action},${on}`);
    }
  }
  const anyResource = () => 1 + random(size.resources);
  grantUntil(20, () => 1, anyResource);
  grantUntil(20 + size.grants / 20, () => 2, anyResource);
  for (let group = 200; group <= size.groups; group += 200) {
    const type = pick(types);
    grants.add(`${group},${type}.${ACTIONS[type][0]},`);
  }
  grantUntil(
    size.grants,
    () => skewed(3, size.groups),
    () => skewed(1, size.resources),
  );
  write("group_permissions", "group_id,permission_type,target_id", grants);
}
