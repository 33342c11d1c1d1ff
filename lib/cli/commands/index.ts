import type { Command } from "commander";
import { registerDbUrl } from "./db-url";
import { registerStart } from "./start";

/** In the order of `whocan --help`. Each adds itself with `program.command()`, which passes on the error handling. */
export const commands: ((program: Command) => void)[] = [registerStart, registerDbUrl];
