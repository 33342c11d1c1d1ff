/** A `user_id` or an email address. */
export type User = number | string;

export interface ClientOptions {
  /** Where Whocan is served, such as `https://whocan.example.com`. */
  url: string;
  /** An API token whose user may look up anyone's access. A read-only one is enough. */
  token: string;
  /** How long to wait for each answer. The default is 2,000. */
  timeoutMs?: number;
}

export interface Question {
  permission: string;
  target_id?: string | number | null;
  /** Asks about this past moment instead of now. */
  at?: Date | string;
}

export interface Check extends Question {
  user: User;
}

export interface Decision {
  allowed: boolean;
  reason: "unknown_user" | "inactive" | "superadmin" | "legacy_admin" | "group_grant" | "org_wide_grant" | "no_grant";
  grants: { group_id: number; group_name: string; target_id: string | null }[];
}

export interface Holder extends Omit<Decision, "allowed"> {
  user_id: number;
  email: string;
  name: string;
}

export interface Page<Item> {
  items: Item[];
  total: number;
  next_cursor: string | null;
}

export interface Decisions {
  check(check: Check): Promise<Decision>;
  /** Answers in order. Any number of checks may be given; they are sent 1,000 at a time. */
  checkBatch(checks: readonly Check[]): Promise<Decision[]>;
  checkRole(user: User, ...roles: string[]): Promise<boolean>;
  /** One page of the people who are allowed. */
  whoCan(question: Question & { limit?: number; cursor?: string | null }): Promise<Page<Holder>>;
  /** Everyone who is allowed, fetched a page at a time. */
  whoCanAll(question: Question): AsyncGenerator<Holder>;
}
