import path from "node:path";
import type { TestProject } from "vitest/node";
import { migrateDatabase } from "../migrate";
import { connect, disconnect } from "../pool";
import { scratchDatabase, startTestServer } from "./server";

declare module "vitest" {
  interface ProvidedContext {
    testServer: { url: string; template: string };
  }
}

/** Starts one server for the whole run, with a migrated template that each test file clones. */
export default async function setUp(project: TestProject): Promise<() => Promise<void>> {
  const server = await startTestServer();
  const template = scratchDatabase(server.url);

  async function tearDown(): Promise<void> {
    await template.drop().finally(server.stop);
  }

  try {
    await template.create();
    connect(template.url);
    await migrateDatabase(path.join(project.config.root, "db/migrations")).finally(disconnect);
  } catch (error) {
    await tearDown();
    throw error;
  }
  project.provide("testServer", { url: server.url, template: template.name });
  return tearDown;
}
