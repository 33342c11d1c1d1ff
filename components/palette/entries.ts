import { Box, KeyRound, User, UserCheck, Users, type LucideIcon } from "lucide-react";
import { navigationFor, type Viewer } from "@/components/shell/navigation";
import { permissionLabel, typeLabel } from "@/lib/domain/catalog";
import { RANK, type Matches } from "@/lib/domain/schemas/search";
import { displayName } from "@/lib/domain/schemas/users";
import { pages } from "@/lib/domain/urls";

export type Entry = { label: string; detail?: string; href: string; icon: LucideIcon; rank: number };
export type Section = { heading: string; entries: Entry[] };

/** In the menu of people who see only their own access, and under the account for everyone else. */
const MY_ACCESS = { label: "My access", href: "/me", icon: UserCheck };

function folded(text: string): string {
  return text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();
}

function rankOf(label: string, search: string): number | undefined {
  const [text, wanted] = [folded(label), folded(search)];
  if (text.startsWith(wanted)) return text === wanted ? RANK.exact : RANK.prefix;
  if (text.includes(` ${wanted}`)) return RANK.word;
  return text.includes(wanted) ? RANK.inside : undefined;
}

function pageEntries(viewer: Viewer, search: string): Entry[] {
  const offered = navigationFor(viewer).flatMap((section) => section.items);
  return [...offered, ...(viewer.canRead ? [MY_ACCESS] : [])]
    .flatMap((page) => {
      const rank = rankOf(page.label, search);
      return rank === undefined ? [] : [{ ...page, rank }];
    })
    .sort((a, b) => a.rank - b.rank);
}

function matchSections({ people, groups, resources, permissions }: Matches): Section[] {
  return [
    {
      heading: "People",
      entries: people.map((person) => ({
        label: displayName(person),
        detail: [!person.is_active && "Deactivated", person.name && person.email].filter(Boolean).join(" · "),
        href: pages.person(person.user_id),
        icon: User,
        rank: person.rank,
      })),
    },
    {
      heading: "Groups",
      entries: groups.map(({ group_id, group_name, rank }) => ({
        label: group_name,
        detail: `#${group_id}`,
        href: pages.group(group_id),
        icon: Users,
        rank,
      })),
    },
    {
      heading: "Resources",
      entries: resources.map(({ type, id, name, rank }) => ({
        label: name ?? `${typeLabel(type)} ${id}`,
        detail: name === null ? "Not registered" : `${typeLabel(type)} #${id}`,
        href: pages.resource(type, id),
        icon: Box,
        rank,
      })),
    },
    {
      heading: "Who can",
      entries: permissions.map(({ permission, rank }) => ({
        label: permissionLabel(permission),
        detail: permission,
        href: pages.whoCan({ permission }),
        icon: KeyRound,
        rank,
      })),
    },
  ];
}

/** The section with the best match comes first, so that Enter takes it. */
export function sectionsFor(viewer: Viewer, search: string, matches: Matches | undefined): Section[] {
  return [{ heading: "Pages", entries: pageEntries(viewer, search) }, ...(matches ? matchSections(matches) : [])]
    .filter(({ entries }) => entries.length > 0)
    .sort((a, b) => a.entries[0]!.rank - b.entries[0]!.rank);
}
