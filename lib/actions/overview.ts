"use server";

import type { Outcome } from "@/lib/domain/errors";
import type { Changed, ChangeOptions } from "@/lib/domain/schemas/changes";
import type { Fix } from "@/lib/domain/schemas/overview";
import { fixFinding } from "@/lib/services/overview/fix";
import { act } from "./act";

export async function fixFindingAction(fix: Fix, options?: ChangeOptions): Promise<Outcome<Changed>> {
  return act(fixFinding, fix, options);
}
