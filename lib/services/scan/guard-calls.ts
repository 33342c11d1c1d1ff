import { Guard } from "@/lib/domain/endpoints/guard";
import { excerpt, locate, type SyntaxNode } from "./python/syntax";
import { allTexts, argumentValues, type Arguments, type GuardFactory } from "./python/values";

const PERMISSION_KEYWORD = /^(?:perm|permission|permission_type|permission_name)$/;
const TARGET_KEYWORD = /param/;

export function unresolved(node: SyntaxNode, problem?: string): Guard {
  const source = excerpt(node) || "(syntax error)";
  return { unresolved: problem ? `${problem}: ${source}` : source, ...locate(node) };
}

/** The guard that a call of `require_role` or `require_permission` makes. */
export function readGuardCall(factory: GuardFactory, args: Arguments, at: SyntaxNode): Guard {
  const read = factory.name === "require_role" ? readRoles : readPermission;
  return Guard.safeParse(args.spread ? null : read(args, factory)).data ?? unresolved(at);
}

function readRoles(args: Arguments): object | null {
  if ([...args.keywords.keys()].some((keyword) => !/^(?:allowed_|required_)?roles?$/.test(keyword))) return null;
  const roles = allTexts(argumentValues(args).flatMap((value) => (value.kind === "list" ? value.items : [value])));
  return roles && { roles: [...new Set(roles)] };
}

function readPermission(args: Arguments, { definition }: GuardFactory): object | null {
  const parameters = definition?.parameters ?? [];
  const given = [...args.positional];
  for (const [keyword, value] of args.keywords) {
    let position = parameters.findIndex(({ name }) => name === keyword);
    if (position === -1) position = [PERMISSION_KEYWORD, TARGET_KEYWORD].findIndex((usual) => usual.test(keyword));
    // `target_id="7"` would be a fixed target rather than the name of a parameter.
    if (position === -1 || given[position] || keyword === "target_id") return null;
    given[position] = value;
  }
  const permission = given[0]?.value;
  const target = (given[1] ?? parameters[1]?.fallback)?.value ?? { kind: "none" };
  if (given.length > 2 || permission?.kind !== "text" || (target.kind !== "text" && target.kind !== "none"))
    return null;
  return { permission: permission.text, target_param: target.kind === "text" ? target.text : null };
}
