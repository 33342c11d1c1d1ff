import { createRequire } from "node:module";
import { inProject } from "../../../lib/cli/bootstrap/project.js";

/** The peers live beside the benchmark, not among Whocan's own packages. */
export const requirePeer = createRequire(inProject("e2e/bench/package.json"));
