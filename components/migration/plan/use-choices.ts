import { useState } from "react";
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

/** Each endpoint's guard: the admin's pick, or else the one that was seeded, or else the suggestion. */
export function useChoices(endpoints: SuggestedEndpoint[]): Choices {
  const catalog = useCatalog().map((entry) => entry.permission);
  const [picked, setPicked] = useState<Record<number, PermissionGuard>>({});
  const [agreed, setAgreed] = useState<string[]>([]);

  function guardOf({ endpoint_id, plan, suggestion }: SuggestedEndpoint): PermissionGuard {
    const { permission, target_param } = picked[endpoint_id] ?? plan ?? suggestion;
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
    choose: ({ endpoint_id }, guard) => setPicked({ ...picked, [endpoint_id]: guard }),
    unlisted,
    addingUnlisted,
    setAddingUnlisted: (adding) => setAgreed(adding ? unlisted : []),
    selection: catalog.length > 0 && chosen.length > 0 && addingUnlisted ? { endpoints: chosen } : null,
  };
}
