const SKIPPED = [
  /#.*/,
  /\\\n/,
  /"""(?:\\[^]|[^\\])*?"""/,
  /'''(?:\\[^]|[^\\])*?'''/,
  /"(?:\\[^]|[^\\"\n])*"/,
  /'(?:\\[^]|[^\\'\n])*'/,
];
const UNINDENTED_WORD = /^(?<word>@|[A-Za-z_]\w*)/;
const TOKEN = new RegExp([...SKIPPED, UNINDENTED_WORD, /[()[\]{}]/].map(({ source }) => source).join("|"), "gm");

/** These begin a statement even when a bracket above them was never closed. */
const OPENERS = new Set(["@", "def", "async", "class", "import"]);
const CONTINUATIONS = new Set(["elif", "else", "except", "finally"]);

/** Where the top-level statements begin, in source that may be malformed. Decorators stay with their definition. */
export function statementStarts(text: string): number[] {
  const starts = new Set([0]);
  let depth = 0;
  let decorating = false;
  for (const { 0: token, groups, index } of text.matchAll(TOKEN)) {
    const word = groups?.word;
    if (/^[([{]/.test(token)) depth += 1;
    else if (/^[)\]}]/.test(token)) depth = Math.max(depth - 1, 0);
    if (word === undefined || (depth > 0 && !OPENERS.has(word))) continue;
    if (!decorating && !CONTINUATIONS.has(word)) starts.add(index);
    depth = 0;
    decorating = word === "@";
  }
  return [...starts];
}
