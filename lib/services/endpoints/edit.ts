import { inArray, sql } from "drizzle-orm";
import { endpoints } from "@/db/schema";
import { swappedGuards } from "@/lib/domain/endpoints/guard";
import { WhocanError } from "@/lib/domain/errors";
import type { Changed, ChangeOptions } from "@/lib/domain/schemas/changes";
import { EndpointIds, NewEndpoint, type Endpoint } from "@/lib/domain/schemas/endpoints";
import { parse } from "@/lib/domain/schemas/parse";
import type { Actor } from "../actor";
import { write } from "../changes/write";
import { findEndpoints, readEndpoints, type EndpointId } from "./read";
import { pairUp, storeEndpoints, updateEndpoints } from "./store";

/** Adds an endpoint, or sets the guards of the one with this method and path. */
export function saveEndpoint(actor: Actor, input: NewEndpoint, options?: ChangeOptions): Promise<Changed<Endpoint>> {
  return write({ actor, options }, async (tx) => {
    const given = parse(NewEndpoint, input);
    await storeEndpoints(tx, pairUp([given], await readEndpoints(tx, sql`method = ${given.method}`)));
    return (await readEndpoints(tx, sql`method = ${given.method} and path = ${given.path}`))[0]!;
  });
}

/** Only from the list: grants that were seeded for them stay. */
export function deleteEndpoints(actor: Actor, ids: EndpointId[], options?: ChangeOptions): Promise<Changed> {
  return write({ actor, options }, async (tx) => {
    const { endpoint_ids } = parse(EndpointIds, { endpoint_ids: ids });
    await findEndpoints(tx, endpoint_ids);
    await tx.delete(endpoints).where(inArray(endpoints.endpoint_id, endpoint_ids));
    return {};
  });
}

function swapped(endpoint: Endpoint): Endpoint {
  const { method, path, stage, plan, guards, unseeded_roles } = endpoint;
  if (stage === "migrated") return endpoint;
  if (plan && unseeded_roles.length === 0) return { ...endpoint, guards: swappedGuards(guards, plan) };
  throw new WhocanError("conflict", `The grants for ${method} ${path} are not in place. Apply its plan first.`);
}

/** Records that the backend's code now has the planned guards, where no scan can say so. */
export function markSwapped(actor: Actor, input: EndpointIds, options?: ChangeOptions): Promise<Changed> {
  return write({ actor, options }, async (tx) => {
    const chosen = await findEndpoints(tx, parse(EndpointIds, input).endpoint_ids);
    await updateEndpoints(tx, chosen.map(swapped));
    return {};
  });
}
