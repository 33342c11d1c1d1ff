// One fixed locale, so that the server and the browser render the same text.
const NUMBERS = new Intl.NumberFormat("en-US");

export function formatNumber(value: number): string {
  return NUMBERS.format(value);
}

/** "1 group", "1,204 people". */
export function plural(count: number, one: string, many: string = `${one}s`): string {
  return `${formatNumber(count)} ${count === 1 ? one : many}`;
}

/** The first letters of the first and last words of a name, or of an email's local part. */
export function initials(name: string): string {
  const letters = name.replace(/(?<=.)@.*/, "").match(/(?<![\p{L}\p{N}\p{M}'’])[\p{L}\p{N}]/gu) ?? ["?"];
  return [letters[0], letters.slice(1).at(-1)].join("").toUpperCase();
}
