import { evaluate, references } from "./python/expressions";
import { localNames } from "./python/mutations";
import { child, dottedName, type SyntaxNode, textOf } from "./python/syntax";
import { type Argument, type Callable, externalName, type Value } from "./python/values";

const GUARD_LIKE_NAME = /^require(?!d)|admin|guard|superuser|(?:has|check|verify)_?(?:role|perm)/i;
const mentions = new WeakMap<Callable, Argument[]>();
const bodies = new WeakMap<SyntaxNode, Callable>();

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
  const known = mentions.get(callable);
  if (known) return known;
  const body = child(callable.node, "Body");
  const locals = localNames(callable.node);
  const mentioned = (body ? references(body) : [])
    .filter((node) => !locals.has(dottedName(node)?.[0] ?? textOf(node)))
    .map((node) => ({ value: asUsed(evaluate(node, callable.closure), node), node }));
  mentions.set(callable, mentioned);
  return mentioned;
}

/** Calling a function directly runs its body, but none of the dependencies in its signature. */
function asUsed(value: Value, node: SyntaxNode): Value {
  if (value.kind !== "function" || node.file.text[node.to] !== "(") return value;
  const body = bodies.get(value.node) ?? { ...value, parameters: [] };
  bodies.set(value.node, body);
  return body;
}
