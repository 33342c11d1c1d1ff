/** An entry runs to the next separator that is outside a quoted name. */
const ENTRY = /(?:"[^"\r\n]*"|[^,;\t\r\n])+/g;
const ADDRESS = /^[^\s@<>()[\]",;:]+@[^\s@<>()[\]",;:.]+(?:\.[^\s@<>()[\]",;:.]+)*$/;
const NAMED_ADDRESS = /(?:"[^"]*"|[^<>"@])*<([^<>]*)>/y;
const MAX_ENTRY_LENGTH = 100_000;

function bareAddress(word: string): string {
  const address = word.trim().replace(/^["'(](.*)["')]$/, "$1");
  return /^mailto:/i.test(address) ? address.replace(/^mailto:|\?.*$/gi, "") : address.replace(/\.$/, "");
}

/** The addresses in `Name <address>` pairs and between spaces, or null if anything else is there. */
function addressesIn(entry: string): string[] | null {
  if (entry.length > MAX_ENTRY_LENGTH) return null;
  const words: string[] = [];
  let position = 0;
  while (position < entry.length) {
    NAMED_ADDRESS.lastIndex = position;
    const named = NAMED_ADDRESS.exec(entry);
    const [taken = "", word = ""] = named ?? /^\s*([^\s<]+|<)/.exec(entry.slice(position)) ?? [];
    const address = bareAddress(word);
    if (!ADDRESS.test(address)) return null;
    words.push(address);
    position += taken.length;
  }
  return words;
}

/** In a spreadsheet's row with one address, the other cells are that person's name and the like. */
function withoutOtherCells(line: string): string {
  const cells = line.split("\t").filter((cell) => cell.includes("@"));
  return cells.length === 1 ? cells[0]! : line;
}

/** Reads addresses as people paste them from mail and spreadsheets. Each is given once, as it was first spelled. */
export function parsePastedEmails(text: string): { emails: string[]; unreadable: string[] } {
  const emails = new Map<string, string>();
  const unreadable = new Set<string>();
  const lines = text.replace(/[\u200B\u200E\u200F\uFEFF]/g, "").split(/[\r\n]/);
  for (const [match] of lines.map(withoutOtherCells).join("\n").matchAll(ENTRY)) {
    const entry = match.trim();
    const addresses = addressesIn(entry);
    if (addresses === null) unreadable.add(entry);
    for (const address of addresses ?? []) {
      if (!emails.has(address.toLowerCase())) emails.set(address.toLowerCase(), address);
    }
  }
  return { emails: [...emails.values()], unreadable: [...unreadable] };
}
