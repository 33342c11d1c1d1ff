import type { Column } from "./read/header";

/** Users and groups follow the same rules: matched by a name in any case, and holding an id that backends ask by. */
export interface NamedTable {
  table: "users" | "groups";
  noun: "user" | "group";
  id: Column;
  name: Column;
  /** The column by which other files refer to the name. */
  reference: Column;
  fields: Column[];
}

export const USERS: NamedTable = {
  table: "users",
  noun: "user",
  id: "user_id",
  name: "email",
  reference: "email",
  fields: ["name", "role", "is_superadmin", "is_active"],
};

export const GROUPS: NamedTable = {
  table: "groups",
  noun: "group",
  id: "group_id",
  name: "name",
  reference: "group",
  fields: ["description"],
};
