#!/usr/bin/env node
// An installed package comes built. A checkout, known by its source, first brings itself up to date.
import { existsSync } from "node:fs";

const bundle = new URL("../../dist/cli/main.js", import.meta.url);

try {
  if (existsSync(new URL("main.ts", import.meta.url))) {
    const { ensureBundle } = await import("./bootstrap/bundle.js");
    await ensureBundle();
  } else if (!existsSync(bundle)) {
    throw new Error("This copy was installed without its build. Reinstall it with install scripts allowed.");
  }
  await import(bundle.href);
} catch (error) {
  process.stderr.write(`whocan: ${error instanceof Error ? error.message : error}\n`);
  process.exit(2);
}
