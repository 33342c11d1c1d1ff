import type { Guard } from "@/lib/domain/endpoints/guard";
import { pathParameters } from "@/lib/domain/endpoints/match";
import { guardsOfHandler, guardsOfList } from "./dependencies";
import { unresolved } from "./guard-calls";
import { hidesGuard } from "./hidden-guards";
import { excerpt, locate, type Location, type SyntaxNode, type Warning } from "./python/syntax";
import type { Argument, Route, Router } from "./python/values";

export interface ScannedEndpoint extends Location {
  method: string;
  path: string;
  guards: Guard[];
}

/** What the routers on the way to a route have added to it. */
interface Approach {
  routers: Router[];
  path: string;
  guards: Guard[];
  /** Why the path or the guards may be wrong. Unlike guards, these carry over into a mounted app. */
  doubts: Guard[];
  conditional: boolean;
}

interface Reached {
  route: Route;
  approach: Approach;
}

/** Joins prefixes and guards from each app down to its routes. A method and path are listed once. */
export function listEndpoints(routers: Router[], warnings: Warning[]): ScannedEndpoint[] {
  const listed = new Map<string, Reached & { endpoint: ScannedEndpoint }>();
  for (const { route, approach } of reachAll(routers, warnings)) {
    const path = approach.path.startsWith("/") ? approach.path : `/${approach.path}`;
    const guards = distinct([...approach.doubts, ...approach.guards, ...guardsOfHandler(route.handler, route.at)]);
    for (const method of route.methods.map((name) => name.toUpperCase())) {
      const name = `${method} ${path}`;
      const endpoint = { method, path, guards, ...locate(route.at) };
      const first = listed.get(name);
      if (!first) {
        listed.set(name, { route, approach, endpoint });
        warnings.push(...missingTargets(endpoint));
      } else if (JSON.stringify(first.endpoint.guards) !== JSON.stringify(guards)) {
        const { file, line } = first.endpoint;
        warnings.push({
          ...locate(route.at),
          message: `${name} is already defined at ${file}:${line}, with other guards`,
        });
        // Within one app the first route is served. Between apps or branches there is no telling.
        if (first.approach.conditional || first.approach.routers[0] !== approach.routers[0]) {
          first.endpoint.guards = [...first.endpoint.guards, unresolved(route.at, "Also defined with other guards")];
        }
      }
    }
  }
  return [...listed.values()].map(({ endpoint }) => endpoint);
}

function reachAll(routers: Router[], warnings: Warning[]): Reached[] {
  const nested = new Set(
    routers.flatMap(({ entries }) => entries.flatMap((entry) => ("router" in entry ? [entry.router] : []))),
  );
  const hasApp = routers.some(({ isApp }) => isApp);
  const visited = new Set<Router>();
  // Nested routers come last: only those in a cycle of inclusions are still unvisited by then.
  const rank = (router: Router): number => (nested.has(router) ? 2 : router.isApp ? 0 : 1);
  return routers
    .toSorted((a, b) => rank(a) - rank(b))
    .flatMap((root) => {
      if (visited.has(root) || root.entries.length === 0) return [];
      const start: Approach = { routers: [], path: "", guards: [], doubts: [], conditional: false };
      if (!root.isApp && root.prefix?.node !== root.at) {
        const problem = "No scanned app includes this router";
        warnings.push({ ...locate(root.at), message: `${problem}, so its prefix and guards may be incomplete` });
        if (hasApp) start.doubts.push(unresolved(root.at, problem));
      }
      return reach(root, start, visited);
    });
}

function reach(router: Router, outer: Approach, visited: Set<Router>): Reached[] {
  if (outer.routers.includes(router)) return [];
  visited.add(router);
  const inside = extend({ ...outer, routers: [...outer.routers, router] }, router.prefix, router.dependencies);
  if (router.alteredBy) inside.doubts.push(unresolved(router.alteredBy, "Changed router"));
  for (const { value, node } of router.hooks) {
    if (hidesGuard(value)) inside.doubts.push(unresolved(node, "May guard any route"));
  }
  return router.entries.flatMap((entry) => {
    const approach = extend(inside, entry.path, entry.dependencies);
    approach.conditional ||= entry.conditional;
    if (entry.at.errorAt !== null) approach.doubts.push(unresolved(entry.at, "Syntax error"));
    if (!("router" in entry)) return [{ route: entry, approach }];
    // A mounted app answers by itself, without the dependencies of the app around it.
    const mounted = { ...approach, path: approach.path.replace(/\/$/, ""), guards: [] };
    return reach(entry.router, entry.mounted ? mounted : approach, visited);
  });
}

function extend(approach: Approach, path: Argument | undefined, dependencies: Argument | undefined): Approach {
  const extended = {
    ...approach,
    guards: [...approach.guards, ...guardsOfList(dependencies)],
    doubts: [...approach.doubts],
  };
  if (path?.value.kind === "text") {
    extended.path += path.value.text;
  } else if (path) {
    extended.path += placeholder(path.node);
    extended.doubts.push(unresolved(path.node, "Unknown path"));
  }
  return extended;
}

/** A segment that shows what is missing and that no real request matches. */
function placeholder(node: SyntaxNode): string {
  return `/<${excerpt(node)
    .replace(/[^\w.]+/g, "_")
    .replace(/^_|_$/g, "")
    .slice(0, 60)}>`;
}

function missingTargets({ method, path, guards, file, line }: ScannedEndpoint): Warning[] {
  return guards.flatMap((guard) =>
    "permission" in guard && guard.target_param !== null && !pathParameters(path).includes(guard.target_param)
      ? [{ file, line, message: `${method} ${path} has no path parameter "${guard.target_param}" for its guard` }]
      : [],
  );
}

export function distinct<Item>(items: Item[]): Item[] {
  return [...new Map(items.map((item) => [JSON.stringify(item), item])).values()];
}
