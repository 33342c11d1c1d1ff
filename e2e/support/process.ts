import { spawn } from "node:child_process";
import { inProject, ROOT } from "../../lib/cli/bootstrap/project.js";

export type Environment = Record<string, string | undefined>;
type Outcome = { code: number | null; stdout: string; stderr: string };

export const WHOCAN = [process.execPath, inProject("lib/cli/whocan.js")];

const SETTINGS = /^(DATABASE_URL|HOST|PORT|NEXTAUTH_.*|OIDC_.*|WHOCAN_.*|FORCE_COLOR|npm_(?!config_).*)$/;

/** Starts a program with none of the developer's own Whocan settings, and collects its output. */
export function launch([program, ...args]: string[], env: Environment, { cwd = ROOT, stdin = "" } = {}) {
  const inherited = Object.fromEntries(Object.entries(process.env).filter(([name]) => !SETTINGS.test(name)));
  const child = spawn(program, args, { cwd, env: { ...inherited, ...env } });
  const output = { stdout: "", stderr: "" };
  child.stdout.setEncoding("utf8").on("data", (text) => (output.stdout += text));
  child.stderr.setEncoding("utf8").on("data", (text) => (output.stderr += text));
  // A program may exit without reading its input.
  child.stdin.on("error", () => {}).end(stdin);

  const kill = () => child.kill();
  process.on("exit", kill);
  const finished = new Promise<Outcome>((resolve, reject) => {
    child.on("error", reject).on("close", (code) => resolve({ code, ...output }));
  }).finally(() => process.off("exit", kill));
  return { child, output, finished };
}

/** Runs `whocan` to its end. The settings must name a database or a data folder, so that the user's is never used. */
export function runWhocan(args: string[], env: Environment, stdin?: string): Promise<Outcome> {
  if (!env.DATABASE_URL && !env.WHOCAN_DATA_DIR) throw new Error("Give DATABASE_URL or WHOCAN_DATA_DIR.");
  return launch([...WHOCAN, ...args], env, { stdin }).finished;
}
