import { startTestServer } from "../../db/testing/server";
import { ensureBundle } from "../../lib/cli/bootstrap/bundle.js";
import { ensurePages } from "../../lib/cli/bootstrap/pages.js";
import { findBrowser } from "./browser";

/** Builds if needed, and hands the workers a browser and a PostgreSQL server through the environment. */
export default async function setUp() {
  await ensureBundle();
  await ensurePages();
  process.env.WHOCAN_TEST_LAUNCH_OPTIONS = JSON.stringify(await findBrowser());
  const server = await startTestServer();
  process.env.WHOCAN_TEST_DATABASE_URL = server.url;
  return server.stop;
}
