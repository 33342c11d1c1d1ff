import type { Command } from "commander";
import { progress } from "../bootstrap/steps.js";
import { withDatabase } from "../database";

export function registerDbUrl(program: Command): void {
  program
    .command("db-url")
    .description("print the database's connection URL, and leave the embedded PostgreSQL running so that it works")
    .option("--stop", "print nothing, and stop the embedded PostgreSQL once Whocan no longer uses it")
    .option("--json", "print JSON")
    .action(({ stop, json }: { stop?: boolean; json?: boolean }) =>
      withDatabase(async ({ url, embedded }) => {
        embedded?.keepRunning(!stop);
        if (stop) return;
        if (embedded && !embedded.isShared()) progress('PostgreSQL stays up until "whocan db-url --stop".');
        process.stdout.write(`${json ? JSON.stringify({ url }) : url}\n`);
      }),
    );
}
