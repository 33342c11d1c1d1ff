import { makePortable } from "./lib/cli/bootstrap/portable-build.js";

/** @type {import('next').NextConfig} */
const config = {
  poweredByHeader: false,
  agentRules: false,
  serverExternalPackages: ["pg", "pino", "prom-client"],
  // The hash of the source, so that separately built instances can serve one browser.
  generateBuildId: () => process.env.WHOCAN_BUILD_ID ?? null,
  webpack: makePortable,
  // No streaming of titles and icons, which leaves a page without either for a moment after each navigation.
  htmlLimitedBots: /.*/,
  // Browsers ask for this one whenever a document names no icon, as an answer in JSON never does.
  rewrites: () => [{ source: "/favicon.ico", destination: "/icon.svg" }],
  // Traces serve only standalone output, and take a quarter of the build's time.
  outputFileTracingExcludes: { "next-server": ["**/*"] },
  // A lock file further up must not be taken for this project's.
  outputFileTracingRoot: import.meta.dirname,
  // `npm test` runs the type checker; a second pass would only slow the first start.
  typescript: { ignoreBuildErrors: true },
};

export default config;
