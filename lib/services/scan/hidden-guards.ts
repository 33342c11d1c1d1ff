import { soundsLikeGuard } from "./guard-names";
import { evaluate, references } from "./python/expressions";
import { executeImport } from "./python/imports";
import { localNames } from "./python/mutations";
import { createScope } from "./python/scope";
import { child, dottedName, isInside, type SyntaxNode } from "./python/syntax";
import { type Argument, type Callable, externalName, type Scope, unknown, type Value } from "./python/values";

const mentions = new WeakMap<Value | Scope, Map<SyntaxNode, Argument[]>>();

/** Whether a guard is anywhere among the values and code that this value was made from. */
export function hidesGuard(value: Value): boolean {
  return reachesGuard(value, partsOf);
}

/** The first use of a name in a function's body that may run a guard. */
export function guardInBody(callable: Callable): SyntaxNode | undefined {
  const mention = mentionedBy(callable).find(({ value }) => reachesGuard(value, runningPartsOf));
  return mention && withArguments(mention.node, callable.node);
}

/** Whether a value comes from code that could not be read, and so may be a guard. */
export function mayBeUnreadGuard(value: Value): boolean {
  if (value.kind === "external") return soundsLikeGuard(externalName(value));
  return value.kind === "unknown" && (value.opaque === true || value.parts.slice(0, 2).some(isUnreadName));
}

function isUnreadName(value: Value): boolean {
  return value.kind === "unknown" ? isOpaque(value) : mayBeUnreadGuard(value);
}

function isOpaque(value: Value | undefined): boolean {
  return value?.kind === "unknown" && (value.opaque === true || isOpaque(value.parts[0]));
}

function reachesGuard(start: Value, next: (value: Value) => Value[]): boolean {
  const reached = new Set([start]);
  for (const value of reached) {
    if (value.kind === "guard" || value.kind === "guardFactory") return true;
    for (const part of next(value)) reached.add(part);
  }
  return false;
}

/** Only FastAPI acts on a `Depends`. Code that calls a handler, or hands it to a task, runs none of them. */
function runningPartsOf(value: Value): Value[] {
  return value.kind === "depends" || value.kind === "annotated" ? [] : partsOf(value);
}

function withArguments(name: SyntaxNode, within: SyntaxNode): SyntaxNode {
  if (within.type === "CallExpression" && within.from === name.from) return within;
  const inner = within.children.find((each) => isInside(name, each));
  return inner ? withArguments(name, inner) : name;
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
    case "class": {
      const declared = [...value.scope.annotations.values(), ...value.decorators].map((part) => part.value);
      return [...value.scope.names.values(), ...declared, ...value.bases];
    }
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

function readMentions({ node, self, closure, parameters, classes }: Callable): Argument[] {
  const body = child(node, "Body");
  if (!body) return [];
  const scope = createScope(closure.run, body, closure);
  // A class stands in for its instances, so that their methods can be followed.
  for (const { name, annotation } of parameters) {
    const type = annotation?.value.kind === "annotated" ? annotation.value.items[0] : annotation?.value;
    if (type?.kind === "class") scope.names.set(name, type);
  }
  const [definer] = classes;
  const first = parameters[0]?.name;
  const receiver = self ?? (first === "self" || first === "cls" ? definer : undefined);
  if (first && receiver) scope.names.set(first, receiver);
  if (definer) scope.names.set("super", unknown(node, definer.bases));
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

/** Calling a function directly runs its body and may use its defaults, but none of its dependencies. */
function asUsed(value: Value, node: SyntaxNode): Value {
  if (value.kind !== "function" || node.file.text[node.to] !== "(") return value;
  return {
    ...value,
    parameters: value.parameters.map(({ fallback, ...rest }) => ({
      ...rest,
      annotation: undefined,
      fallback: fallback?.value.kind === "depends" ? undefined : fallback,
    })),
  };
}
