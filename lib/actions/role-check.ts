"use server";

import type { Outcome } from "@/lib/domain/errors";
import type { RoleQuestion } from "@/lib/domain/schemas/decisions";
import { checkRole } from "@/lib/services/decisions/check";
import { act } from "./act";

export async function checkRoleAction(question: RoleQuestion): Promise<Outcome<{ allowed: boolean }>> {
  return act(checkRole, question);
}
