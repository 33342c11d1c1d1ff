import type { TreeCursor } from "@lezer/common";
import { parser } from "@lezer/python";
import { bridgeGrammarGaps } from "./grammar-gaps";
import { statementStarts } from "./statement-starts";

export interface SourceFile {
  /** Relative to the scanned folder, with forward slashes. */
  path: string;
  text: string;
}

export interface SyntaxNode {
  type: string;
  file: SourceFile;
  from: number;
  to: number;
  children: SyntaxNode[];
  /** Where the first syntax error inside this node is. */
  errorAt: number | null;
}

export interface Location {
  file: string;
  line: number;
}

export interface Warning extends Location {
  message: string;
}

const BRACKETS = new Set(["(", ")", "[", "]", "{", "}"]);
const LONGEST_EXCERPT = 300;

export function parse(file: SourceFile): SyntaxNode {
  const text = bridgeGrammarGaps(file.text);
  const parsePart = (from: number, to?: number): SyntaxNode =>
    copyTree(parser.parse(text.slice(from, to)).cursor(), file, from);
  const whole = parsePart(0);
  if (whole.errorAt === null) return whole;
  // Recovery from one error can swallow the rest of the file, so each top-level statement gets its own parse.
  const parts = statementStarts(file.text).map((from, index, starts) => parsePart(from, starts[index + 1]));
  return { ...whole, children: parts.flatMap(({ children }) => children) };
}

function copyTree(cursor: TreeCursor, file: SourceFile, offset: number): SyntaxNode {
  const [type, from, to] = [cursor.name, cursor.from + offset, cursor.to + offset];
  const node: SyntaxNode = { type, file, from, to, children: [], errorAt: cursor.type.isError ? from : null };
  if (!cursor.firstChild()) return node;
  do {
    if (cursor.name === "Comment") continue;
    const next = copyTree(cursor, file, offset);
    node.children.push(next);
    node.errorAt ??= next.errorAt;
  } while (cursor.nextSibling());
  cursor.parent();
  return node;
}

export function textOf(node: SyntaxNode): string {
  return node.file.text.slice(node.from, node.to);
}

/** The node's source on one line, short enough to show. */
export function excerpt(node: SyntaxNode): string {
  const text = textOf(node)
    .replace(/[\s\p{Cc}]+/gu, " ")
    .trim();
  return text.length > LONGEST_EXCERPT ? `${[...text].slice(0, LONGEST_EXCERPT).join("")}…` : text;
}

export function locate({ file, from }: Pick<SyntaxNode, "file" | "from">): Location {
  let line = 1;
  for (let at = file.text.indexOf("\n"); at !== -1 && at < from; at = file.text.indexOf("\n", at + 1)) line += 1;
  return { file: file.path, line };
}

export function child(node: SyntaxNode | undefined, type: string): SyntaxNode | undefined {
  return node?.children.find((candidate) => candidate.type === type);
}

export function isInside(node: SyntaxNode, outer: SyntaxNode): boolean {
  return node.file === outer.file && node.from >= outer.from && node.to <= outer.to;
}

/** Splits nodes at a separator, leaving out brackets and empty groups. */
export function split(nodes: SyntaxNode[] = [], separator = ","): [SyntaxNode, ...SyntaxNode[]][] {
  const groups: SyntaxNode[][] = [[]];
  for (const node of nodes) {
    if (node.type === separator) groups.push([]);
    else if (!BRACKETS.has(node.type)) groups.at(-1)?.push(node);
  }
  return groups.filter((group): group is [SyntaxNode, ...SyntaxNode[]] => group.length > 0);
}

/** The names in `a.b.c`, or null when the node is anything more than a dotted name. */
export function dottedName(node: SyntaxNode): string[] | null {
  if (node.type === "VariableName") return [textOf(node)];
  const [owner, , property] = node.children;
  if (node.type !== "MemberExpression" || !owner || property?.type !== "PropertyName") return null;
  const names = dottedName(owner);
  return names && [...names, textOf(property)];
}

/** The grammar leaves a decorator's expression flat. This gives it the shape of any other expression. */
export function decoratorExpression(decorator: SyntaxNode): SyntaxNode {
  const [, first = decorator, ...rest] = decorator.children;
  return rest.reduce((inner, next) => {
    const outer = { ...inner, to: next.to, errorAt: inner.errorAt ?? next.errorAt };
    if (next.type === "ArgList") return { ...outer, type: "CallExpression", children: [inner, next] };
    if (next.type !== "VariableName") return next.type === "." ? inner : outer;
    return { ...outer, type: "MemberExpression", children: [inner, next, { ...next, type: "PropertyName" }] };
  }, first);
}
