import type { Guard } from "@/lib/domain/endpoints/guard";
import { readGuardCall, unresolved } from "./guard-calls";
import { guardInBody, hidesGuard, mayBeUnreadGuard } from "./hidden-guards";
import { evaluate } from "./python/expressions";
import { classAttribute } from "./python/scope";
import { child, parse, type SyntaxNode } from "./python/syntax";
import type { Argument, Callable, Parameter, Scope, Value } from "./python/values";

/** The functions being read, outermost first, so that a cycle of dependencies ends. */
type Trail = readonly SyntaxNode[];

/** The guards in a `dependencies=` argument. */
export function guardsOfList(list: Argument | undefined): Guard[] {
  if (!list || list.value.kind === "none") return [];
  if (list.value.kind !== "list") return [unresolved(list.node)];
  return list.value.items.flatMap((item) => {
    if (item.kind === "depends" && item.target) return guardsOfDependency(item.target, []);
    // FastAPI starts with a bare guard in this list only if the guard returns its own Depends.
    if (item.kind === "guard") return [readGuardCall(item.factory, item.args, item.at)];
    return [unresolved(item.kind === "unknown" ? item.at : list.node)];
  });
}

/** The guards that an endpoint's own function brings. */
export function guardsOfHandler(handler: Argument | undefined, route: SyntaxNode): Guard[] {
  if (handler?.value.kind === "function") return guardsOfFunction(handler.value, []);
  return [unresolved(handler?.node ?? route, "Unknown handler")];
}

function guardsOfDependency({ value, node }: Argument, trail: Trail): Guard[] {
  if (value.kind === "guard") return [readGuardCall(value.factory, value.args, value.at)];
  const callable = calledFunction(value, node);
  if (callable) return guardsOfFunction(callable, trail);
  return hidesGuard(value) || mayBeUnreadGuard(value) ? [unresolved(node)] : [];
}

function calledFunction(value: Value, at: SyntaxNode): Callable | undefined {
  if (value.kind !== "class" && value.kind !== "instance") return value.kind === "function" ? value : undefined;
  const method =
    value.kind === "class" ? classAttribute(value, "__init__", at) : classAttribute(value.of, "__call__", at);
  return method?.kind === "function" ? { ...method, self: value } : undefined;
}

function guardsOfFunction(callable: Callable, trail: Trail): Guard[] {
  const { node, parameters, decorators, closure } = callable;
  if (trail.includes(node)) return [];
  const inBody = guardInBody(callable);
  // An error in the body cannot change what the signature depends on.
  const signatureEnd = child(node, "Body")?.from ?? node.to;
  const damaged = node.errorAt !== null && node.errorAt <= signatureEnd;
  return [
    ...parameters.flatMap((parameter) => guardsOfParameter(parameter, closure, [...trail, node])),
    ...decorators.filter(({ value }) => hidesGuard(value)).map((decorator) => unresolved(decorator.node)),
    ...(inBody ? [unresolved(inBody, "Used inside a function")] : []),
    ...(damaged ? [unresolved({ ...node, to: signatureEnd }, "Syntax error")] : []),
  ];
}

function guardsOfParameter({ annotation, fallback }: Parameter, scope: Scope, trail: Trail): Guard[] {
  const type = annotation && resolveAnnotation(annotation, scope);
  const markers = type?.kind === "annotated" ? type.items.slice(1) : [];
  const candidates = [
    ...(annotation && type ? markers.map((value) => ({ value, node: annotation.node })) : []),
    ...(fallback ? [fallback] : []),
  ];
  // Of several Depends on one parameter, FastAPI uses only the last.
  const depends = candidates.map(({ value }) => value).findLast((value) => value.kind === "depends");
  const bareType = type?.kind === "annotated" ? type.items[0] : type;
  const target = depends && (depends.target ?? (bareType && { value: bareType, node: depends.at }));
  if (!depends && annotation && bareType) candidates.push({ value: bareType, node: annotation.node });
  const suspects = candidates.filter(({ value, node }) => isSuspect(value, node === annotation?.node));
  return [...(target ? guardsOfDependency(target, trail) : []), ...suspects.map(({ node }) => unresolved(node))];
}

function isSuspect(value: Value, inAnnotation: boolean): boolean {
  if (value.kind === "depends" || value.kind === "class") return false;
  return hidesGuard(value) || ((inAnnotation || value.kind === "external") && mayBeUnreadGuard(value));
}

/** An annotation may be quoted, or name an alias that is defined further down. */
function resolveAnnotation({ value, node }: Argument, scope: Scope): Value {
  if (value.kind === "external") return evaluate(node, scope);
  if (value.kind !== "text") return value;
  // Padded so that what is found inside keeps the annotation's line.
  const padding = node.file.text.slice(0, node.from).replace(/[^\n]/g, "");
  const [expression] =
    parse({ path: node.file.path, text: `${padding}${value.text.trim()}\n` }).children[0]?.children ?? [];
  return expression ? evaluate(expression, scope) : value;
}
