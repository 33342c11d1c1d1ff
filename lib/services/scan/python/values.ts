import type { SyntaxNode, Warning } from "./syntax";

/** What is known of a Python value without running anything. */
export type Value =
  | { kind: "none" }
  | { kind: "text"; text: string; enumMember?: string }
  | { kind: "list"; items: Value[]; at: SyntaxNode }
  | { kind: "dict"; entries: Map<string, Value>; at: SyntaxNode }
  | { kind: "module"; path: string }
  /** Defined outside the scanned folder, or nowhere. */
  | { kind: "external"; name: string }
  | { kind: "annotated"; items: Value[] }
  | { kind: "depends"; target: Argument | undefined; at: SyntaxNode }
  | { kind: "method"; call(args: Arguments, at: SyntaxNode): Value }
  | { kind: "instance"; of: Class; scope: Scope }
  | { kind: "guard"; factory: GuardFactory; args: Arguments; at: SyntaxNode }
  | GuardFactory
  | Class
  | Callable
  | Router
  | Unknown;

export interface Unknown {
  kind: "unknown";
  at: SyntaxNode;
  /** The values it was made from. */
  parts: Value[];
  /** It may also have been made from something that the scan never saw. */
  opaque?: boolean;
}

export interface GuardFactory {
  kind: "guardFactory";
  name: string;
  definition: Callable | undefined;
}

export interface Class {
  kind: "class";
  scope: Scope;
  bases: Value[];
  decorators: Argument[];
}

export interface Callable {
  kind: "function";
  node: SyntaxNode;
  closure: Scope;
  parameters: Parameter[];
  decorators: Argument[];
  self?: Value;
  /** The class that defines this method, then those that inherit it. */
  classes: Class[];
}

export interface Parameter {
  name: string;
  /** After a `*`, so never filled by position. */
  keywordOnly: boolean;
  annotation: Argument | undefined;
  fallback: Argument | undefined;
}

export interface Router {
  kind: "router";
  isApp: boolean;
  at: SyntaxNode;
  prefix: Argument | undefined;
  dependencies: Argument | undefined;
  entries: (Route | Inclusion)[];
  included: boolean;
  /** Code that changes the router in a way the scan cannot follow. */
  alteredBy?: SyntaxNode;
  /** Middleware, route classes and the like: code that may run before any of its routes. */
  hooks: Argument[];
  /** An app's `state`. */
  state: Value;
}

interface Entry {
  at: SyntaxNode;
  path: Argument | undefined;
  dependencies: Argument | undefined;
  conditional: boolean;
}

export interface Route extends Entry {
  methods: string[];
  handler: Argument | undefined;
}

interface Inclusion extends Entry {
  router: Router;
  mounted: boolean;
}

export interface Argument {
  value: Value;
  node: SyntaxNode;
}

export interface Arguments {
  positional: Argument[];
  keywords: Map<string, Argument>;
  /** A `*` or `**` argument whose contents are unknown. */
  spread?: Argument;
}

export interface Scope {
  run: Run;
  node: SyntaxNode;
  parent: Scope | undefined;
  names: Map<string, Value>;
  /** The types that a class declares for its attributes. */
  annotations: Map<string, Argument>;
  returned: Value[];
  /** How many branches were open when the scope began. Any more, and a binding is conditional. */
  branches: number;
}

/** One reading of the whole folder. */
export interface Run {
  execute(block: SyntaxNode, scope: Scope): void;
  loadModule(path: string): Scope | undefined;
  findModule(name: string, importer: string): string | undefined;
  /** Names and collections that do not keep one value, as far as this reading and earlier ones have seen. */
  unstable: Map<string, "rebound" | "mutated">;
  functions: Callable[];
  called: Set<SyntaxNode>;
  stack: SyntaxNode[];
  branches: number;
  routers: Router[];
  warnings: Warning[];
}

export function unknown(at: SyntaxNode, parts: Value[] = []): Unknown {
  return { kind: "unknown", at, parts };
}

/** An argument by keyword or position. When it may be hidden in a spread, that unknown spread. */
export function argument(args: Arguments, name: string, position?: number): Argument | undefined {
  return args.keywords.get(name) ?? (position === undefined ? undefined : args.positional[position]) ?? args.spread;
}

export function argumentValues({ positional, keywords, spread }: Arguments): Value[] {
  return [...positional, ...keywords.values(), ...(spread ? [spread] : [])].map(({ value }) => value);
}

/** The texts among these values, or null unless every one is a text. */
export function allTexts(values: Value[]): string[] | null {
  const texts = values.flatMap((value) => (value.kind === "text" ? [value.text] : []));
  return texts.length === values.length ? texts : null;
}

/** The last part of an external name: `Depends` for `fastapi.params.Depends`. */
export function externalName(value: Value): string {
  return value.kind === "external" ? value.name.slice(value.name.lastIndexOf(".") + 1) : "";
}

/** The name of the external function that a value is, or that was called to make it: `cbv` for `cbv(router)`. */
export function calleeName(value: Value): string {
  return externalName((value.kind === "unknown" && value.parts[0]) || value);
}

/** A class and its bases inside the scanned folder, nearest first. */
export function lineage(value: Value): Class[] {
  return value.kind === "class" ? [value, ...value.bases.flatMap(lineage)] : [];
}

/** Whether a class descends from an external class with a matching name. */
export function inherits(value: Value, base: RegExp): boolean {
  return value.kind === "class" ? value.bases.some((parent) => inherits(parent, base)) : base.test(externalName(value));
}
