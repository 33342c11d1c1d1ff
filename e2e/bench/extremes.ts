import type { Site } from "./site";

/** The groups with members, from the smallest up. */
export function groupsBySize({ truth }: Site) {
  const groups = [...new Set<number>(truth.members.map((row) => row.group_id))];
  return groups.sort((a, b) => truth.membersOf(a).length - truth.membersOf(b).length);
}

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
