import { z } from "zod";
import { PERMISSION_PATTERN } from "../catalog";

/** One condition on an endpoint. Strict, so that a misspelt or mixed guard is refused rather than half read. */
export const Guard = z.union(
  [
    z.strictObject({ roles: z.array(z.string().min(1).max(255)).min(1) }),
    z.strictObject({
      permission: z
        .string()
        .max(255)
        .regex(PERMISSION_PATTERN, "A permission is written <resource>.<action>, in lower case"),
      target_param: z.string().min(1).max(255).nullable().default(null),
    }),
    z.strictObject({
      unresolved: z.string().min(1).max(2000),
      file: z.string().optional(),
      line: z.int().positive().optional(),
    }),
  ],
  { error: "A guard is one of {roles}, {permission, target_param} or {unresolved}" },
);

export type Guard = z.infer<typeof Guard>;
