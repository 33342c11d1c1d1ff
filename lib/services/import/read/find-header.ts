import type { ImportTable } from "@/lib/domain/import";
import { headerScore, missingColumns, readHeader, tableByHeader, tableByName, type Header } from "./header";
import { UnreadableFile, type RawRow, type Sheet } from "./sheet";

export const HEADER_SEARCH_ROWS = 20;

/** Whether a row has every column of the table that it was named for, or else of the one that it looks like. */
export function isCompleteHeader(cells: string[], named: ImportTable | undefined): boolean {
  const table = named ?? tableByHeader(cells);
  return table !== undefined && missingColumns(table, cells).length === 0;
}

/** A workbook has other things in it too, such as a list of vendors with their emails, or a legend of permissions. */
function isUnrelated(sheet: Sheet, table: ImportTable, cells: string[]): boolean {
  return sheet.isWorksheet && (sheet.namedTables?.includes(table) || missingColumns(table, cells).length > 1);
}

/** Null for a worksheet that is none of the tables. */
export function findHeader(sheet: Sheet, rows: RawRow[]): { header: Header; index: number } | null {
  const named = sheet.names.map(tableByName).find(Boolean);
  const opening = rows.slice(0, HEADER_SEARCH_ROWS);
  const complete = opening.filter(({ cells }) => isCompleteHeader(cells, named));
  // Without a complete one, the likeliest is refused for what it lacks.
  const [row] = (complete.length > 0 ? complete : opening).toSorted(
    (a, b) => headerScore(b.cells) - headerScore(a.cells),
  );
  const table = row && (named ?? tableByHeader(row.cells));
  if (table && (named || !isUnrelated(sheet, table, row.cells))) {
    return { header: readHeader(table, row.cells, row.row), index: rows.indexOf(row) };
  }
  if (sheet.isWorksheet) return null;
  const names = "users, groups, user_groups, group_permissions or resources";
  throw new UnreadableFile(row ? `Neither its name nor its header says which table it is: ${names}.` : "It is empty.");
}
