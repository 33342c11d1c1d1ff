import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import net from "node:net";
import path from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import type { Check, Truth } from "../truth";
import { requirePeer } from "./installed";

const RULE = "P.attr.bypass || hasIntersection(P.attr.groups, R.attr.groups)";

async function freeAddress() {
  const server = net.createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as net.AddressInfo;
  await once(server.close(), "close");
  return `127.0.0.1:${port}`;
}

/** Cerbos keeps no data, so each request hands it the person's groups and those that hold the grant. */
export function cerbosProperties(truth: Truth, { user, permission, target_id }: Check) {
  const { bypass, is_active } = truth.userById.get(user)!;
  return {
    subject: { bypass, groups: is_active ? truth.groupsOf(user) : [] },
    resource: { groups: truth.holders(permission, target_id) },
  };
}

/** Null where npm has no binary for this machine. */
export async function startCerbos(truth: Truth, folder: string) {
  if (process.platform !== "linux" || process.arch !== "x64") return null;
  const policies = path.join(folder, "policies");
  fs.mkdirSync(policies, { recursive: true });
  for (const resource of new Set(truth.grants.map((grant) => grant.permission.split(".")[0]))) {
    const rules = [{ actions: ["*"], effect: "EFFECT_ALLOW", roles: ["user"], condition: { match: { expr: RULE } } }];
    const policy = { apiVersion: "api.cerbos.dev/v1", resourcePolicy: { version: "default", resource, rules } };
    fs.writeFileSync(path.join(policies, `${resource}.json`), JSON.stringify(policy));
  }

  const address = await freeAddress();
  const settings = {
    "server.httpListenAddr": address,
    "server.grpcListenAddr": await freeAddress(),
    "storage.driver": "disk",
    "storage.disk.directory": policies,
    "telemetry.disabled": true,
  };
  const binary = path.join(
    path.dirname(requirePeer.resolve("@cerbos/cerbos-linux-x64/package.json")),
    "cerbos-linux-x64",
  );
  const flags = Object.entries(settings).map(([name, value]) => `--set=${name}=${value}`);
  const child = spawn(binary, ["server", "--log-level=error", ...flags], {
    stdio: ["ignore", "ignore", "inherit"],
    env: { CERBOS_NO_TELEMETRY: "1" },
  });
  process.on("exit", () => child.kill());

  const url = `http://${address}`;
  const isUp = () =>
    fetch(`${url}/_cerbos/health`).then(
      (response) => response.ok,
      () => false,
    );
  for (let tries = 0; !(await isUp()); tries++) {
    if (tries === 100) throw new Error("Cerbos did not start.");
    await pause(100);
  }
  return { url, stop: () => child.kill() };
}
