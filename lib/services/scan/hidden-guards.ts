import { evaluate, references } from "./python/expressions";
import { executeImport } from "./python/imports";
import { localNames } from "./python/mutations";
import { createScope } from "./python/scope";
import { child, dottedName, type SyntaxNode } from "./python/syntax";
import { type Argument, type Callable, externalName, type Scope, type Value } from "./python/values";

const GUARD_LIKE_NAME = /^require(?!d)|admin|guard|superuser|(?:has|check|verify)_?(?:role|perm)/i;
const mentions = new WeakMap<Value | Scope, Map<SyntaxNode, Argument[]>>();

/** Whether a guard is anywhere among the values and code that this value was made from. */
export function hidesGuard(start: Value): boolean {
  const reached = new Set([start]);
  for (const value of reached) {
    if (value.kind === "guard" || value.kind === "guardFactory") return true;
    for (const part of partsOf(value)) reached.add(part);
  }
  return false;
}

/** The first name in a function's body that leads to a guard. */
export function guardInBody(callable: Callable): SyntaxNode | undefined {
  return mentionedBy(callable).find(({ value }) => hidesGuard(value))?.node;
}

/** Whether a value comes from code that could not be read, and so may be a guard. */
export function mayBeUnreadGuard(value: Value): boolean {
  if (value.kind === "external") return GUARD_LIKE_NAME.test(externalName(value));
  return value.kind === "unknown" && (value.opaque === true || value.parts.slice(0, 2).some(isUnreadName));
}

function isUnreadName(value: Value): boolean {
  return value.kind === "unknown" ? value.opaque === true : mayBeUnreadGuard(value);
}

function partsOf(value: Value): Value[] {
  switch (value.kind) {
    case "unknown":
      return value.parts;
    case "list":
    case "annotated":
      return value.items;
    case "dict":
      return [...value.entries.values()];
    case "depends":
      return value.target ? [value.target.value] : [];
    case "class":
      return [...value.scope.names.values(), ...value.bases];
    case "instance":
      return [...value.scope.names.values(), value.of];
    case "function": {
      const signature = value.parameters.flatMap(({ annotation, fallback }) => [annotation, fallback]);
      return [...signature, ...value.decorators, ...mentionedBy(value)].flatMap((part) => part?.value ?? []);
    }
    default:
      return [];
  }
}

function mentionedBy(callable: Callable): Argument[] {
  const { node, self, closure } = callable;
  // Remembered by owner, because each mention of a method makes a new value and recursion would never end.
  const owner = self ?? closure;
  const known = mentions.get(owner) ?? new Map<SyntaxNode, Argument[]>();
  mentions.set(owner, known);
  const mentioned = known.get(node) ?? readMentions(callable);
  known.set(node, mentioned);
  return mentioned;
}

function readMentions({ node, self, closure, parameters }: Callable): Argument[] {
  const body = child(node, "Body");
  if (!body) return [];
  const scope = createScope(closure.run, body, closure);
  if (self && parameters[0]) scope.names.set(parameters[0].name, self);
  for (const statement of importsIn(body)) executeImport(statement, scope);
  const locals = localNames(node);
  const isKnown = (name = ""): boolean => scope.names.has(name) || !locals.has(name);
  return references(body)
    .filter((mention) => isKnown(dottedName(mention)?.[0]))
    .map((mention) => ({ value: asUsed(evaluate(mention, scope), mention), node: mention }));
}

function importsIn(node: SyntaxNode): SyntaxNode[] {
  return node.type === "ImportStatement" ? [node] : node.children.flatMap(importsIn);
}

/** Calling a function directly runs its body, but none of the dependencies in its signature. */
function asUsed(value: Value, node: SyntaxNode): Value {
  if (value.kind !== "function" || node.file.text[node.to] !== "(") return value;
  return {
    ...value,
    parameters: value.parameters.map((each) => ({ ...each, annotation: undefined, fallback: undefined })),
  };
}
