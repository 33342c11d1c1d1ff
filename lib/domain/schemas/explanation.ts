import { z } from "zod";
import { Access, Decision } from "./decisions";
import { GroupName } from "./groups";
import { Change } from "./history";
import { CatalogEntry } from "./resources";
import { User } from "./users";

export const Loss = z.object({
  at: z.string(),
  cause: z.enum([
    "member_removed",
    "member_expired",
    "grant_revoked",
    "grant_expired",
    "group_deleted",
    "role_changed",
    "superadmin_cleared",
    "deactivated",
    "user_deleted",
  ]),
  group: GroupName.nullable(),
  change: Change.nullable().describe("What took it away, or set the expiry. Null for someone who may not read history"),
});
export type Loss = z.infer<typeof Loss>;

export const NearMisses = z.object({
  other_actions: z.array(z.string()).describe("Held on this target, such as a lower tier"),
  elsewhere: z.object({ total: z.int(), items: z.array(Access) }).describe("This permission on other targets"),
  expired: z.array(GroupName.extend({ what: z.enum(["membership", "grant"]), at: z.string() })),
  org_admin: z.boolean().describe("Holds org.admin, which implies nothing else"),
  if_active: z.boolean().describe("Would be allowed if reactivated"),
});
export type NearMisses = z.infer<typeof NearMisses>;

export const Fix = GroupName.extend({
  extra: z.int().describe("What else joining would give"),
  extra_org_wide: z.int().describe("How many of those reach every resource of a type, or are org.admin"),
});
export type Fix = z.infer<typeof Fix>;

export const Explanation = Decision.extend({
  ...Access.shape,
  at: z.string().nullable(),
  user: User.nullable(),
  group_count: z.int(),
  catalog: z.object({ status: CatalogEntry.shape.status, closest: z.array(z.string()) }),
  lost: Loss.nullable(),
  near_misses: NearMisses.nullable(),
  fixes: z
    .object({ total: z.int(), items: z.array(Fix) })
    .nullable()
    .describe("Groups to join, narrowest first"),
});
export type Explanation = z.infer<typeof Explanation>;
