import type { Check, Truth } from "../truth";
import { requirePeer } from "./installed";

// As Casbin's performance guide advises: roles rather than a rule per user, and the cheap terms before g().
const MODEL = `
[request_definition]
r = sub, obj, act
[policy_definition]
p = sub, obj, act
[role_definition]
g = _, _
[policy_effect]
e = some(where (p.eft == allow))
[matchers]
m = (r.obj == p.obj || p.obj == "*") && (r.act == p.act || p.act == "*") && g(r.sub, p.sub)`;

export async function startCasbin({ users, members, grants, userById }: Truth) {
  const { newEnforcer, newModelFromString } = requirePeer("casbin");
  const model = newModelFromString(MODEL);
  // Straight into the model: addPolicies looks for each rule among all the others.
  model.model.get("p").get("p").policy = [
    ["bypass", "*", "*"],
    ...grants.map((grant) => [`g${grant.group_id}`, grant.target_id ?? "*", grant.permission]),
  ];
  model.model.get("g").get("g").policy = [
    ...members
      .filter((row) => userById.get(row.user_id)!.is_active)
      .map((row) => [`u${row.user_id}`, `g${row.group_id}`]),
    ...users.filter((user) => user.bypass).map((user) => [`u${user.user_id}`, "bypass"]),
  ];
  const enforcer = await newEnforcer(model);
  await enforcer.buildRoleLinks();
  return {
    check: ({ user, permission, target_id }: Check): boolean => enforcer.enforceSync(`u${user}`, target_id, permission),
  };
}
