"use server";

import type { Outcome } from "@/lib/domain/errors";
import type { Question } from "@/lib/domain/schemas/decisions";
import type { Explanation } from "@/lib/domain/schemas/explanation";
import { explain } from "@/lib/services/decisions/explain";
import { act } from "./act";

export async function checkAccessAction(question: Question): Promise<Outcome<Explanation>> {
  return act(explain, question);
}
