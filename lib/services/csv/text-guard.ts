// A leading apostrophe keeps a cell as text in a spreadsheet and, unlike quotes, survives being saved again.
// Apostrophes already in front count too, so that removing exactly one always gives the value back.
const NEEDS_GUARD = /^'*(?:[=+\-@\s]|(?:NULL|\\N)$)|\s$/;

export function guardText(value: string): string {
  return NEEDS_GUARD.test(value) ? `'${value}` : value;
}

export function isGuarded(cell: string): boolean {
  return cell.startsWith("'") && NEEDS_GUARD.test(cell);
}

/** `1.2E+11` or `7.0`: how spreadsheets and data frames rewrite a column of whole numbers. */
export const REWRITTEN_NUMBER = /^\d+(?:[.,]0+|(?:[.,]\d+)?[eE][+-]\d+)$/;
