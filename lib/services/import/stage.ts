import type { PoolClient } from "pg";
import { IMPORT_TABLES, type ImportTable } from "@/lib/domain/import";
import { readFiles } from "./read/files";
import type { Findings } from "./read/findings";
import type { Column } from "./read/header";
import type { RowBatch } from "./read/rows";
import type { ImportFile } from "./read/sheet";

const STAGED_COLUMNS: Record<ImportTable, Partial<Record<Column, string>>> = {
  users: {
    user_id: "integer",
    email: "text",
    name: "text",
    role: "text",
    is_superadmin: "boolean",
    is_active: "boolean",
  },
  groups: { group_id: "integer", name: "text", description: "text" },
  user_groups: { user_id: "integer", email: "text", group_id: "integer", group: "text", expires_at: "timestamptz" },
  group_permissions: {
    group_id: "integer",
    group: "text",
    permission_type: "text",
    target_id: "text",
    expires_at: "timestamptz",
  },
  resources: { type: "text", id: "text", name: "text" },
};

function insertBatch(client: PoolClient, { header, rows }: RowBatch, file: number): Promise<unknown> {
  const columns = header.columns.map(({ column }) => column);
  const names = columns.map((column) => `"${column}"`);
  const arrays = columns.map((column, index) => `$${index + 3}::${STAGED_COLUMNS[header.table][column]}[]`);
  return client.query(
    `insert into staged_${header.table} (file, line, ${names}) select $1, * from unnest($2::integer[], ${arrays})`,
    [file, rows.map(({ row }) => row), ...columns.map((column) => rows.map((row) => row[column]))],
  );
}

/**
 * Copies the files into temporary tables named `staged_users` and so on, where null is "not stated".
 * `file` is an index into `findings.files`, and `line` the row's number.
 */
export async function stageFiles(
  client: PoolClient,
  files: ImportFile[],
  findings: Findings,
  onRows: (file: string, count: number) => void,
): Promise<void> {
  for (const table of IMPORT_TABLES) {
    const columns = Object.entries(STAGED_COLUMNS[table]).map(([name, type]) => `"${name}" ${type}`);
    await client.query(`create temp table staged_${table} (file integer, line integer, ${columns}) on commit drop`);
  }
  // One batch is inserted while the next is read.
  let inserting: Promise<unknown> = Promise.resolve();
  for await (const batch of readFiles(files, findings)) {
    await inserting;
    // After a problem nothing will be applied, and the rest is read only to report on it.
    if (findings.problems.total === 0) inserting = insertBatch(client, batch, findings.files.indexOf(batch.source));
    // A failure is thrown by the next await; until then it must not count as unhandled.
    inserting.catch(() => {});
    onRows(batch.source.file, batch.rows.length);
  }
  await inserting;
  await client.query(`analyze ${IMPORT_TABLES.map((table) => `staged_${table}`)}`);
}
