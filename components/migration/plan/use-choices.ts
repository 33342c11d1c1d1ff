import { useState } from "react";
import { useUrlState } from "@/components/ui/use-url-state";
import { hasUnresolved, type PermissionGuard } from "@/lib/domain/endpoints/guard";
import type { Selection, SuggestedEndpoint } from "@/lib/domain/schemas/endpoints";
import { useCatalog } from "@/lib/queries/resources";

export type Choices = {
  /** The endpoints that still have a role guard to replace, or none at all. */
  plannable: SuggestedEndpoint[];
  guardOf: (endpoint: SuggestedEndpoint) => PermissionGuard;
  choose: (endpoint: SuggestedEndpoint, guard: PermissionGuard) => void;
  /** Chosen strings that the catalog lacks. */
  unlisted: string[];
  addingUnlisted: boolean;
  setAddingUnlisted: (adding: boolean) => void;
  /** Null until the choices can be previewed. */
  selection: Selection | null;
};

type Picks = Map<string, PermissionGuard>;

/** From the address, where they stand as `4:project.edit:project_id,5:feature.export:`. */
function readPicks(text: string): Picks {
  const picks = [...text.matchAll(/(\d+):([^:,]+):([^,]*)/g)];
  return new Map(
    picks.map(([, id, permission, param]) => [id!, { permission: permission!, target_param: param || null }]),
  );
}

function writePicks(picks: Picks): string {
  return [...picks].map(([id, { permission, target_param }]) => `${id}:${permission}:${target_param ?? ""}`).join();
}

/** Each endpoint's guard: the admin's pick, or else the one that was seeded, or else the suggestion. */
export function useChoices(endpoints: SuggestedEndpoint[]): Choices {
  const catalog = useCatalog().map((entry) => entry.permission);
  const [{ picks }, setUrl] = useUrlState({ picks: "" });
  const picked = readPicks(picks);
  const [agreed, setAgreed] = useState<string[]>([]);

  function guardOf({ endpoint_id, plan, suggestion }: SuggestedEndpoint): PermissionGuard {
    const { permission, target_param } = picked.get(String(endpoint_id)) ?? plan ?? suggestion;
    return { permission, target_param };
  }

  const plannable = endpoints.filter(({ stage, guards }) => stage !== "migrated" && !hasUnresolved(guards));
  const strings = new Set(plannable.map((endpoint) => guardOf(endpoint).permission));
  const unlisted = catalog.length === 0 ? [] : [...strings].filter((permission) => !catalog.includes(permission));
  const addingUnlisted = unlisted.every((permission) => agreed.includes(permission));
  const chosen = plannable.map((endpoint) => {
    const guard = guardOf(endpoint);
    return { endpoint_id: endpoint.endpoint_id, ...guard, add_to_catalog: unlisted.includes(guard.permission) };
  });
  return {
    plannable,
    guardOf,
    choose: ({ endpoint_id }, guard) => setUrl({ picks: writePicks(picked.set(String(endpoint_id), guard)) }),
    unlisted,
    addingUnlisted,
    setAddingUnlisted: (adding) => setAgreed(adding ? unlisted : []),
    selection: catalog.length > 0 && chosen.length > 0 && addingUnlisted ? { endpoints: chosen } : null,
  };
}
