import { IMPORT_TABLES, type ImportTable } from "@/lib/domain/import";
import { UnreadableFile } from "./sheet";

const EMAIL = ["email", "emailaddress", "useremail", "mail"];
const EXPIRES_AT = ["expiresat", "expires", "expiry", "expirydate", "expireson", "expiration", "expirationdate"];
const GROUP = ["group", "groupname"];

/** Each column's spellings, best first, with case, spaces and punctuation removed. */
const SPELLINGS = {
  users: {
    user_id: ["userid", "id"],
    email: EMAIL,
    name: ["name", "fullname", "displayname"],
    role: ["role", "userrole", "rolename", "legacyrole"],
    is_superadmin: ["issuperadmin", "superadmin"],
    is_active: ["isactive", "active"],
  },
  groups: {
    group_id: ["groupid", "id"],
    name: ["name", "groupname", "group"],
    description: ["description", "groupdescription"],
  },
  user_groups: { user_id: ["userid"], email: EMAIL, group_id: ["groupid"], group: GROUP, expires_at: EXPIRES_AT },
  group_permissions: {
    group_id: ["groupid"],
    group: GROUP,
    permission_type: ["permissiontype", "permission", "permissionname"],
    target_id: ["targetid", "target"],
    expires_at: EXPIRES_AT,
  },
  resources: { type: ["type", "resourcetype"], id: ["id", "resourceid"], name: ["name", "resourcename"] },
} satisfies Record<ImportTable, Record<string, string[]>>;

export type Column = { [Table in ImportTable]: keyof (typeof SPELLINGS)[Table] }[ImportTable];

/** Of each inner list, a file needs one column and a row one value. */
export const REQUIRED: Record<ImportTable, Column[][]> = {
  users: [["email"]],
  groups: [["name"]],
  user_groups: [
    ["user_id", "email"],
    ["group_id", "group"],
  ],
  group_permissions: [["group_id", "group"], ["permission_type"], ["target_id"]],
  resources: [["type"], ["id"], ["name"]],
};

const KNOWN_SPELLINGS = new Set(Object.values(SPELLINGS).flatMap((table) => Object.values(table).flat()));

export interface Header {
  table: ImportTable;
  columns: { column: Column; index: number; title: string }[];
  ignored: string[];
  titles: string[];
}

function simplified(title: string): string {
  return title.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");
}

/** How much a row looks like a header. */
export function headerScore(cells: string[]): number {
  return cells.filter((cell) => KNOWN_SPELLINGS.has(simplified(cell))).length;
}

/** Knows `User Groups`, `hubstudio.users` and a browser's `users (1)`. */
export function tableByName(name: string): ImportTable | undefined {
  const stem = simplified(name.replace(/^\w+\.(?=[a-z])|\(\d+\)$/gi, ""));
  return IMPORT_TABLES.find((table) => simplified(table) === stem);
}

export function tableByHeader(cells: string[]): ImportTable | undefined {
  const titles = cells.map(simplified).filter(Boolean);
  const has = (...spellings: string[]): boolean => spellings.some((spelling) => titles.includes(spelling));
  const hasGroup = has("groupid", ...GROUP);
  if (has(...SPELLINGS.group_permissions.permission_type)) return "group_permissions";
  if (hasGroup && has("userid", ...EMAIL)) return "user_groups";
  if (has(...EMAIL)) return "users";
  if (has(...SPELLINGS.resources.type) && has(...SPELLINGS.resources.id)) return "resources";
  // Any table may have a `name`, so that alone must not turn a list of dashboards into groups.
  const onlyGroupColumns = titles.every((title) => title === "name" || title === "description");
  return has(...SPELLINGS.groups.name) && (hasGroup || onlyGroupColumns) ? "groups" : undefined;
}

/** The columns that a table needs and these titles lack, each with its alternatives. */
export function missingColumns(table: ImportTable, cells: string[]): Column[][] {
  const titles = cells.map(simplified);
  const spellings: Partial<Record<Column, string[]>> = SPELLINGS[table];
  const has = (column: Column): boolean => spellings[column]!.some((spelling) => titles.includes(spelling));
  return REQUIRED[table].filter((choices) => !choices.some(has));
}

export function readHeader(table: ImportTable, cells: string[], row: number): Header {
  const titles = cells.map((cell) => cell.trim());
  const simple = titles.map(simplified);
  const columns: Header["columns"] = [];
  for (const [column, spellings] of Object.entries(SPELLINGS[table]) as [Column, string[]][]) {
    const spelling = spellings.find((candidate) => simple.includes(candidate));
    if (spelling === undefined) continue;
    const index = simple.indexOf(spelling);
    if (simple.lastIndexOf(spelling) !== index) throw new UnreadableFile(`The column ${column} appears twice.`, row);
    columns.push({ column, index, title: titles[index] ?? column });
  }
  const missing = missingColumns(table, cells);
  if (missing.length > 0) {
    const names = missing.map((choices) => choices.join(" or ")).join(", and ");
    throw new UnreadableFile(`The header lacks a column that ${table} needs: ${names}.`, row);
  }
  const ignored = titles.filter((title, index) => title && !columns.some((column) => column.index === index));
  return { table, columns: columns.sort((a, b) => a.index - b.index), ignored, titles };
}
