import { eq } from "drizzle-orm";
import { changes } from "@/db/schema";
import type { Changed, ChangeOptions } from "@/lib/domain/schemas/changes";
import { requireSuperadmin, type Actor } from "../../actor";
import { findChange } from "../../history/list";
import { touchesSuperadmin } from "../invariants";
import { write } from "../write";
import { refuseConflicts } from "./conflicts";
import { stageLater } from "./later";
import { restoreRows, stageUndo } from "./restore";

/** Puts every row that an entry touched back as it was, as a new entry. */
export function undoChange(actor: Actor, id: number | string, options?: ChangeOptions): Promise<Changed> {
  return write({ actor, options }, async (tx, undo) => {
    const { change_id, counts } = await findChange(tx, id);
    if (await touchesSuperadmin(tx, change_id)) requireSuperadmin(undo.actor);
    const entities = [...new Set(counts.map((count) => count.entity))];
    await stageUndo(tx, change_id, entities);
    await stageLater(tx, change_id);
    await refuseConflicts(tx, change_id, entities);
    await tx.update(changes).set({ undo_of: change_id }).where(eq(changes.change_id, undo.change_id));
    await restoreRows(tx, change_id, entities, undo.now);
    return {};
  });
}
