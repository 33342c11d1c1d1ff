import { eq, sql } from "drizzle-orm";
import { selectValue } from "@/db/query";
import { permissions } from "@/db/schema";
import { WhocanError } from "@/lib/domain/errors";
import type { Changed, ChangeOptions } from "@/lib/domain/schemas/changes";
import { parse } from "@/lib/domain/schemas/parse";
import { NewCatalogEntry, type CatalogEntry } from "@/lib/domain/schemas/resources";
import { AnyPermission } from "@/lib/domain/schemas/values";
import { counted } from "@/lib/domain/text";
import type { Actor } from "../actor";
import { write } from "../changes/write";
import { NOW } from "../tables";
import { readCatalog } from "./list";

/** Adds a string as planned, or sets the description of one that is there. */
export function addPermission(
  actor: Actor,
  input: NewCatalogEntry,
  options?: ChangeOptions,
): Promise<Changed<CatalogEntry>> {
  return write({ actor, options }, async (tx) => {
    const entry = parse(NewCatalogEntry, input);
    await tx.insert(permissions).values(entry).onConflictDoUpdate({ target: permissions.permission, set: entry });
    return (await readCatalog(tx)).find((listed) => listed.permission === entry.permission)!;
  });
}

/** Only a string that nothing checks and no group holds. */
export function deletePermission(actor: Actor, name: string, options?: ChangeOptions): Promise<Changed> {
  return write({ actor, options }, async (tx) => {
    const permission = parse(AnyPermission, name);
    const entry = (await readCatalog(tx)).find((listed) => listed.permission === permission);
    if (!entry) return {};
    if (entry.wired) throw new WhocanError("conflict", `${permission} is wired: something checks it.`);
    const held = await selectValue<number>(
      tx,
      sql`(select count(*)::integer from ${NOW.grants} p where permission = ${permission})`,
    );
    if (held > 0)
      throw new WhocanError("conflict", `${permission} is still in use. Revoke its ${counted(held, "grant")} first.`);
    await tx.delete(permissions).where(eq(permissions.permission, permission));
    return {};
  });
}
