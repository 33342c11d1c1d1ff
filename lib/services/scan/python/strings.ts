import { split, type SyntaxNode, textOf } from "./syntax";
import { allTexts, unknown, type Value } from "./values";

const ESCAPES: Record<string, string> = { "\n": "", "\\": "\\", "'": "'", '"': '"', n: "\n", r: "\r", t: "\t" };

/** The value of a string literal, plain or formatted. */
export function evaluateString(node: SyntaxNode, evaluate: (node: SyntaxNode) => Value): Value {
  const [opening = "", prefix = "", quote = ""] = /^(\w*)("""|'''|"|')/.exec(textOf(node)) ?? [];
  if (/b/i.test(prefix)) return unknown(node);
  const pieces: Value[] = [];
  let position = node.from + opening.length;
  const takeLiteral = (end: number): void => {
    const text = node.file.text.slice(position, end);
    pieces.push({ kind: "text", text: node.type === "FormatString" ? text.replace(/([{}])\1/g, "$1") : text });
  };

  for (const inner of node.children) {
    takeLiteral(inner.from);
    position = inner.to;
    if (inner.type === "Escape") {
      pieces.push(unescape(inner));
      continue;
    }
    const [expression, ...formatting] = split(inner.children).flat();
    const value = expression && formatting.length === 0 ? evaluate(expression) : unknown(inner);
    // How an enum member is formatted depends on the version of Python.
    pieces.push(value.kind === "text" && value.enumMember !== undefined ? unknown(inner) : value);
  }
  takeLiteral(node.to - quote.length);
  return concatenate(pieces, node);
}

export function concatenate(pieces: Value[], at: SyntaxNode): Value {
  const texts = allTexts(pieces);
  return texts ? { kind: "text", text: texts.join("") } : unknown(at, pieces);
}

function unescape(escape: SyntaxNode): Value {
  const code = textOf(escape).slice(1);
  const text = /^[xu]./.test(code) ? String.fromCharCode(parseInt(code.slice(1), 16)) : ESCAPES[code];
  return text === undefined ? unknown(escape) : { kind: "text", text };
}
