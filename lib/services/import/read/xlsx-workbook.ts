import { posix } from "node:path";
import type { Archive } from "./xlsx-archive";

// These parts are held in memory, so their limits are far below a sheet's.
const MAX_INDEX_MB = 20;
const MAX_STRINGS_MB = 100;

export interface Workbook {
  sheets: { name: string; part: string; hidden: boolean }[];
  strings: string[];
  /** The number format of each cell style. */
  formats: string[];
  countsFrom1904: boolean;
}

/** Characters that XML cannot hold are written like `_x000D_`. */
export function unescapeText(text: string): string {
  return text.replace(/_x([0-9A-F]{4})_/g, (_, code: string) => String.fromCharCode(parseInt(code, 16)));
}

async function readStrings(archive: Archive, part: string): Promise<string[]> {
  const strings: string[] = [];
  let current = "";
  let inText = false;
  let inPronunciation = false;
  await archive.read(
    part,
    {
      open(tag) {
        if (tag === "rPh") inPronunciation = true;
        inText = tag === "t" && !inPronunciation;
      },
      text(text) {
        if (inText) current += text;
      },
      close(tag) {
        inText = false;
        if (tag === "rPh") inPronunciation = false;
        if (tag !== "si") return;
        strings.push(unescapeText(current));
        current = "";
      },
    },
    MAX_STRINGS_MB,
  );
  return strings;
}

function builtInFormat(id: number): string {
  const isDate = (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 45 && id <= 47) || (id >= 50 && id <= 58);
  return isDate ? "yyyy-mm-dd" : "";
}

async function readFormats(archive: Archive, part: string): Promise<string[]> {
  const custom = new Map<string, string>();
  const formats: string[] = [];
  let inCellStyles = false;
  await archive.read(
    part,
    {
      open(tag, { numFmtId = "0", formatCode = "" }) {
        // Literal text, colours and locales may contain the letters that mark a date.
        if (tag === "numFmt") custom.set(numFmtId, formatCode.slice(0, 255).replace(/"[^"]*"|\[[^\]]*\]|\\./g, ""));
        if (tag === "cellXfs") inCellStyles = true;
        if (tag === "xf" && inCellStyles) formats.push(custom.get(numFmtId) ?? builtInFormat(Number(numFmtId)));
      },
      close(tag) {
        if (tag === "cellXfs") inCellStyles = false;
      },
    },
    MAX_INDEX_MB,
  );
  return formats;
}

export async function readWorkbook(archive: Archive): Promise<Workbook> {
  const worksheets = new Map<string, string>();
  const workbook: Workbook = { sheets: [], strings: [], formats: [], countsFrom1904: false };

  function onRelationship(_tag: string, { Id = "", Type = "", Target = "" }: Record<string, string>): void {
    if (Type.endsWith("/worksheet")) worksheets.set(Id, posix.resolve("/xl", Target).slice(1));
  }

  function onWorkbookTag(tag: string, attributes: Record<string, string>): void {
    if (tag === "workbookPr") workbook.countsFrom1904 = ["1", "true"].includes(attributes.date1904 ?? "");
    if (tag !== "sheet") return;
    const id = Object.entries(attributes).find(([name]) => name.endsWith(":id"))?.[1];
    const part = worksheets.get(id ?? "");
    const hidden = (attributes.state ?? "visible") !== "visible";
    if (part) workbook.sheets.push({ name: attributes.name ?? "", part, hidden });
  }

  await archive.read("xl/_rels/workbook.xml.rels", { open: onRelationship }, MAX_INDEX_MB);
  await archive.read("xl/workbook.xml", { open: onWorkbookTag }, MAX_INDEX_MB);
  if (archive.has("xl/sharedStrings.xml")) workbook.strings = await readStrings(archive, "xl/sharedStrings.xml");
  if (archive.has("xl/styles.xml")) workbook.formats = await readFormats(archive, "xl/styles.xml");
  return workbook;
}
