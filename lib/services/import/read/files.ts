import { readdir, stat } from "node:fs/promises";
import { join } from "node:path";
import { csvSheets } from "./csv";
import { readStart } from "./decode";
import type { Findings } from "./findings";
import { readSheet, type RowBatch } from "./rows";
import { UnreadableFile, type ImportFile, type Sheet } from "./sheet";
import { dumpSheets } from "./sql-dump";
import { workbookSheets } from "./xlsx";

const IMPORTABLE = /\.(csv|tsv|xlsx|sql)$/i;
const HIDDEN_OR_LOCK_FILE = /^(\.|~\$)/;

const OTHER_FORMATS: [signature: string, advice: string][] = [
  ["\xd0\xcf\x11\xe0", "This is an old or password-protected Excel file. Save it as .xlsx or CSV, without a password."],
  ["PGDMP", "This is a dump in PostgreSQL's custom format. Run pg_dump with --format=plain."],
  ["\x1f\x8b", "This file is compressed. Unpack it first."],
];

const FILE_ERRORS: Record<string, string> = {
  ENOENT: "There is no such file or folder.",
  ENOTDIR: "There is no such file or folder.",
  EACCES: "There is no permission to read it.",
  EISDIR: "This is a folder, not a file.",
};

async function expand(file: ImportFile, findings: Findings): Promise<ImportFile[]> {
  const entry = await stat(file.path);
  if (entry.isFile()) return [file];
  if (!entry.isDirectory()) throw new UnreadableFile("This is a pipe or a device. Save its contents to a file first.");
  const names = (await readdir(file.path)).filter((name) => !HIDDEN_OR_LOCK_FILE.test(name)).sort();
  const importable = names.filter((name) => IMPORTABLE.test(name));
  if (importable.length === 0) throw new UnreadableFile("The folder has no .csv, .tsv, .xlsx or .sql file.");
  const others = names.filter((name) => !IMPORTABLE.test(name));
  if (others.length > 0) findings.notes.add(`Passed over in ${file.name}: ${others.join(", ")}.`);
  return importable.map((name) => ({ name: join(file.name, name), path: join(file.path, name) }));
}

async function* sheetsOf(file: ImportFile, findings: Findings): AsyncGenerator<Sheet> {
  const start = (await readStart(file.path)).toString("latin1");
  const advice = OTHER_FORMATS.find(([signature]) => start.startsWith(signature))?.[1];
  if (advice) throw new UnreadableFile(advice);
  if (start.startsWith("PK\x03\x04")) yield* workbookSheets(file, findings);
  else if (/\.sql$/i.test(file.name) || /^-- PostgreSQL database dump/m.test(start)) yield* dumpSheets(file, findings);
  else yield* csvSheets(file, findings);
}

async function* readFile(file: ImportFile, findings: Findings): AsyncGenerator<RowBatch> {
  const foundSoFar = (): number => findings.files.length + findings.problems.total;
  const before = foundSoFar();
  for await (const sheet of sheetsOf(file, findings)) {
    yield* reporting(sheet.label, findings, readSheet(sheet, findings));
  }
  if (foundSoFar() === before) throw new UnreadableFile("No sheet has the name or the header of a known table.");
}

async function* readPath(path: ImportFile, findings: Findings): AsyncGenerator<RowBatch> {
  for (const file of await expand(path, findings)) yield* reporting(file.name, findings, readFile(file, findings));
}

/** Turns what stops one file into a problem, so that the others are still checked. */
async function* reporting(file: string, findings: Findings, rows: AsyncIterable<RowBatch>): AsyncGenerator<RowBatch> {
  try {
    yield* rows;
  } catch (error) {
    const isUnreadable = error instanceof UnreadableFile;
    const message = isUnreadable ? error.message : FILE_ERRORS[(error as NodeJS.ErrnoException).code ?? ""];
    if (message === undefined) throw error;
    findings.addProblem({ file, row: isUnreadable ? error.row : null, column: null, message });
  }
}

/** Streams the good rows of files and folders. What is wrong with the rest goes to `findings`. */
export async function* readFiles(paths: ImportFile[], findings: Findings): AsyncGenerator<RowBatch> {
  for (const path of paths) yield* reporting(path.name, findings, readPath(path, findings));
}
