"use client";

import type { ReactNode } from "react";
import { Listed, PersonLink, TargetLink } from "@/components/access/links";
import { BypassBadge, GroupRoutes } from "@/components/access/routes";
import { useFirst } from "@/components/changes/impact-side";
import { plural } from "@/components/ui/format";
import type { ParityItem, ParitySide } from "@/lib/domain/schemas/endpoints";
import type { Person } from "@/lib/domain/schemas/users";
import { EndpointLabel } from "../labels";
import { Halves, Rows } from "./rows";

const [FIRST_PEOPLE, FIRST_ITEMS] = [8, 3];

type Alike = { people: Person[]; items: ParityItem[] };

/** People who gain or lose the same things for the same reasons share a row. */
function alike(items: ParityItem[]): Alike[] {
  const rows = new Map<string, Alike>();
  for (const userId of new Set(items.map((item) => item.user_id))) {
    const own = items.filter((item) => item.user_id === userId);
    const key = JSON.stringify(
      own.map(({ endpoint_id, target_id, reason, grants }) => [
        endpoint_id,
        target_id,
        reason,
        reason.endsWith("_grant") && grants,
      ]),
    );
    rows.set(key, { people: [...(rows.get(key)?.people ?? []), own[0]!], items: own });
  }
  return [...rows.values()];
}

export function People({ people, total = people.length }: { people: Person[]; total?: number }): ReactNode {
  const [shown, more] = useFirst(people, total > people.length ? people.length : FIRST_PEOPLE);
  return (
    <p className="text-[13px] leading-6">
      <Listed>
        {shown.map((person) => (
          <PersonLink key={person.user_id} person={person} />
        ))}
      </Listed>{" "}
      {more}
      {total > people.length && <span className="text-muted">and {plural(total - people.length, "other")}</span>}
    </p>
  );
}

function Why({ item }: { item: ParityItem }): ReactNode {
  const { reason, permission, grants, target_id } = item;
  if (reason === "superadmin" || reason === "legacy_admin") {
    return (
      <>
        <BypassBadge bypass={reason} /> passes every permission check
      </>
    );
  }
  if (grants.length === 0) return `No group grants ${permission}`;
  return (
    <>
      {target_id === null ? (
        "Through "
      ) : (
        <>
          On <TargetLink access={item} />, through{" "}
        </>
      )}
      <GroupRoutes permission={permission} grants={grants} />
    </>
  );
}

function Reasons({ items, named }: { items: ParityItem[]; named: boolean }): ReactNode {
  const [shown, more] = useFirst(items, FIRST_ITEMS);
  return (
    <ul className="space-y-1 text-[13px] leading-6">
      {shown.map((item, index) => (
        <li key={index}>
          {named && item.endpoint_id !== shown[index - 1]?.endpoint_id && (
            <p>
              <EndpointLabel endpoint={item} />
            </p>
          )}
          <Why item={item} />
        </li>
      ))}
      {more && <li>{more}</li>}
    </ul>
  );
}

type Props = { side: ParitySide; verb: "gain" | "lose"; several: boolean; icon: ReactNode; className: string };

export function ParitySideRows({ side, verb, several, icon, className }: Props): ReactNode {
  const title = `${plural(side.users, "person", "people")} would ${verb} ${several ? "one of these endpoints" : "this endpoint"}`;
  return (
    <>
      <Rows
        label={`Would ${verb}`}
        items={alike(side.items)}
        heading={{
          className,
          content: (
            <>
              {icon} {title}
            </>
          ),
        }}
      >
        {({ people, items }) => (
          <Halves>
            <People people={people} />
            <Reasons items={items} named={several} />
          </Halves>
        )}
      </Rows>
      {side.more && (
        <p className="text-[13px] text-muted">
          The number of people is exact. The list shows the first {plural(side.items.length, "row")}; plan fewer
          endpoints at once to see further.
        </p>
      )}
    </>
  );
}
