const BARE_YIELD = /\byield(?=[ \t]*(?:[#;)]|$))/gm;
const UNPACKING_TARGET = /(?<=\bas )\([\w ,]+\)(?=[:,])/g;
const BRACKETED_WITH = /^[ \t]*(?:async )?with \((?:(?!\bimport\b).|\n(?!\n))*?:[ \t]*(?:#.*)?$/gm;

/**
 * Rewrites everyday Python that the grammar rejects into something it accepts. The length never changes, so the
 * tree's positions still point into the real text, which is where names and strings are read from.
 */
export function bridgeGrammarGaps(text: string): string {
  const asName = (found: string): string => "_".repeat(found.length);
  const asExpression = (header: string): string =>
    header.replace("with (", "with-(").replace(/\bas \w+/g, (target) => " ".repeat(target.length));
  return text.replace(BARE_YIELD, asName).replace(UNPACKING_TARGET, asName).replace(BRACKETED_WITH, asExpression);
}
