import type { Command } from "commander";
import { guardText, hasUnresolved } from "@/lib/domain/endpoints/guard";
import { counted, printable } from "@/lib/domain/text";
import { OPERATOR } from "@/lib/services/actor";
import { saveScan, type ScanSummary } from "@/lib/services/endpoints/save-scan";
import { scanDirectory, type ScannedEndpoint } from "@/lib/services/scan";
import { withDatabase } from "../database";

type Flags = { save?: boolean; note?: string; json?: boolean };

const WIDEST_COLUMN = 60;

function endpointLines(endpoints: ScannedEndpoint[]): string[] {
  const width = Math.min(WIDEST_COLUMN, Math.max(0, ...endpoints.map(({ path }) => path.length)));
  const rows = endpoints.map(({ method, path, guards, file, line }) => {
    const guarded = guards.map(guardText).join(", and ") || "no guard";
    return `${method.padEnd(7)} ${path.padEnd(width)}  ${guarded}  (${file}:${line})`;
  });
  const unresolved = endpoints.filter(({ guards }) => hasUnresolved(guards)).length;
  return [...rows, `Found ${counted(endpoints.length, "endpoint")}${unresolved ? `, ${unresolved} unresolved` : ""}.`];
}

function savedLines(saved: ScanSummary): string[] {
  const { added, changed, swapped, unchanged } = saved;
  const list = (title: string, names: string[]): string[] =>
    names.length > 0 ? [`${title}:`, ...names.map((name) => `  ${name}`)] : [];
  return [
    `Saved: ${added.length} added, ${swapped.length} swapped, ${changed.length} changed, ${unchanged} unchanged.`,
    ...list("Swapped to a permission guard", swapped),
    ...list("Swapped without seeded grants, so people may have lost access", saved.unseeded),
    ...list("Changed", changed),
    ...list("Still unresolved, so the guards entered by hand were kept", saved.entered),
    ...list("Added to the catalog", saved.new_permissions),
    ...list("Not found in this folder, and kept on the list", saved.not_found),
  ];
}

function print(stream: NodeJS.WriteStream, lines: string[]): void {
  stream.write(lines.map((line) => `${printable(line)}\n`).join(""));
}

export function registerScan(program: Command): void {
  program
    .command("scan")
    .description("list the endpoints of a FastAPI backend with their guards, without running its code")
    .argument("<dir>", "the folder that holds the app and its routers")
    .option("--save", "add them to the Migration page, and update those that are there")
    .option("--note <text>", "keep a note in the history")
    .option("--json", "print JSON")
    .action(async (folder: string, { save, note, json }: Flags) => {
      const { endpoints, warnings } = await scanDirectory(folder);
      print(
        process.stderr,
        warnings.map(({ file, line, message }) => `${file}:${line}: ${message}`),
      );
      const saved = save ? await withDatabase(() => saveScan(OPERATOR, endpoints, { note })) : undefined;
      if (json) process.stdout.write(`${JSON.stringify({ endpoints, warnings, saved })}\n`);
      else
        print(process.stdout, [
          ...endpointLines(endpoints),
          ...(saved ? savedLines(saved) : ["Nothing was saved. Add --save to keep the list."]),
        ]);
    });
}
