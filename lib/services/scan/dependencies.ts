import { type Guard, guardText } from "@/lib/domain/endpoints/guard";
import { readGuardCall, unresolved } from "./guard-calls";
import { soundsLikeGuard } from "./guard-names";
import { guardInBody, hidesGuard, mayBeUnreadGuard } from "./hidden-guards";
import { evaluate } from "./python/expressions";
import { fieldsOf } from "./python/fields";
import { classAttribute } from "./python/scope";
import { child, locate, parse, type SyntaxNode } from "./python/syntax";
import {
  type Argument,
  type Callable,
  calleeName,
  type Class,
  type Parameter,
  type Scope,
  type Value,
} from "./python/values";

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

/** The guards that an endpoint's own function brings, and the class that it is a method of. */
export function guardsOfHandler(handler: Argument | undefined, route: SyntaxNode): Guard[] {
  if (handler?.value.kind !== "function") return [unresolved(handler?.node ?? route, "Unknown handler")];
  // A bound method has its instance already, so nothing is injected into its class.
  const classes = handler.value.self ? [] : handler.value.classes;
  return [...guardsOfClasses(classes, handler.node), ...guardsOfFunction(handler.value, [])];
}

/** Only `@cbv` is known to enforce a class's guards, and there is no telling which heir serves an inherited route. */
function guardsOfClasses(classes: Class[], at: SyntaxNode): Guard[] {
  const [definer] = classes;
  const certain = definer?.decorators.some(({ value }) => calleeName(value) === "cbv") ? guardsOfView(definer) : [];
  const known = new Set(certain.map(guardText));
  const others = classes.flatMap(guardsOfView).filter((guard) => !known.has(guardText(guard)));
  return [...certain, ...doubted(others, at)];
}

/** What a class-based view puts before each of its routes: its attributes, its `__init__` and its decorators. */
function guardsOfView(view: Class): Guard[] {
  const { scope } = view;
  const initializer = calledFunction(view, scope.node);
  const fields = fieldsOf(view).flatMap((field) => {
    const guards = guardsOfParameter(field, scope, []);
    // Only this form is injected for certain: the view's reading of its type hints may drop `Annotated`.
    const isInjected = field.annotation && field.fallback?.value.kind === "depends";
    return isInjected ? guards : doubted(guards, scope.node);
  });
  return [...fields, ...(initializer ? guardsOfFunction(initializer, []) : []), ...guardsOfDecorators(view.decorators)];
}

/** Guards that were read on a class, but may not be in force. */
function doubted(guards: Guard[], at: SyntaxNode): Guard[] {
  return guards.map((guard) =>
    "unresolved" in guard ? guard : { unresolved: `On the class: ${guardText(guard)}`, ...locate(at) },
  );
}

function guardsOfDecorators(decorators: Argument[]): Guard[] {
  return decorators
    .filter(({ value }) => hidesGuard(value) || soundsLikeGuard(calleeName(value)))
    .map(({ node }) => unresolved(node));
}

function guardsOfDependency({ value, node }: Argument, trail: Trail): Guard[] {
  if (value.kind === "guard") return [readGuardCall(value.factory, value.args, value.at)];
  const callable = calledFunction(value, node);
  if (!callable) return hidesGuard(value) || mayBeUnreadGuard(value) ? [unresolved(node)] : [];
  return [...guardsOfFunction(callable, trail), ...(hasGuardedField(value) ? [unresolved(node)] : [])];
}

/** A dataclass makes parameters of its fields, whatever `__init__` it inherits. */
function hasGuardedField(value: Value): boolean {
  const parts = value.kind === "class" ? fieldsOf(value).flatMap((field) => [field.annotation, field.fallback]) : [];
  return parts.some(
    (part) => (part?.value.kind === "depends" || part?.value.kind === "annotated") && hidesGuard(part.value),
  );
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
    ...guardsOfDecorators(decorators),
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
