import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { accessUrl, readAccess } from "../../db/embedded/access";
import { stopPostmaster } from "../../db/embedded/postmaster";
import { runSql, scratchDatabase } from "../../db/testing/server";
import { launch, WHOCAN, type Environment } from "./process";

type InstanceOptions = {
  /** Use this database, and leave it afterwards. The default is a fresh one on the run's shared server. */
  databaseUrl?: string;
  /** Run the embedded PostgreSQL in this folder (see `temporaryFolder`), and leave the folder afterwards. */
  dataDir?: string;
  env?: Environment;
  /** What to run in place of this checkout's `whocan`, and where. */
  command?: string[];
  cwd?: string;
};

export type Instance = Awaited<ReturnType<typeof startInstance>>;

/** Runs the real `whocan start` on a free port, and waits until it serves. */
export async function startInstance({ databaseUrl, dataDir, env, command = WHOCAN, cwd }: InstanceOptions = {}) {
  const scratch = databaseUrl || dataDir ? undefined : scratchDatabase(process.env.WHOCAN_TEST_DATABASE_URL!);
  await scratch?.create();
  const settings = { PORT: "0", DATABASE_URL: databaseUrl ?? scratch?.url, WHOCAN_DATA_DIR: dataDir, ...env };
  const { child, output, finished } = launch([...command, "start"], settings, { cwd });

  /** Sends the signal, waits for the end, and drops the database if it was made for this instance. */
  async function stop(signal: NodeJS.Signals = "SIGTERM") {
    child.kill(signal);
    const outcome = await finished;
    await scratch?.drop();
    return outcome;
  }

  const url = await new Promise<string | undefined>((resolve, reject) => {
    child.stdout.on("data", () => {
      const ready = /ready at (\S+)(?: \(listening on (\S+)\))?\n/.exec(output.stdout);
      if (ready) resolve(ready[2] ?? ready[1]);
    });
    finished.then(() => resolve(undefined), reject);
  });
  if (!url) throw new Error(`Whocan did not start:\n${(await stop()).stderr}`);

  const ownDatabaseUrl = settings.DATABASE_URL ?? accessUrl(readAccess(dataDir!));
  return {
    /** Where it listens, whatever NEXTAUTH_URL says. */
    url,
    databaseUrl: ownDatabaseUrl,
    /** Empty when the database already had a user. */
    setupLink: /\S+\/setup\?token=\S+/.exec(output.stdout)?.[0] ?? "",
    pid: child.pid!,
    /** What it has printed so far. The log is on `stderr`. */
    output,
    cli: (args: string[], stdin?: string) => launch([...command, ...args], settings, { cwd, stdin }).finished,
    /** Gives the rows. */
    sql: (text: string, params?: unknown[]) => runSql(ownDatabaseUrl, text, params),
    stop,
  };
}

/** An empty folder. `remove` also stops an embedded PostgreSQL that was left running in it. */
export function temporaryFolder() {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "whocan-e2e-"));
  return {
    path: folder,
    async remove() {
      await stopPostmaster(folder);
      fs.rmSync(folder, { recursive: true, force: true });
    },
  };
}
