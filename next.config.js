/** @type {import('next').NextConfig} */
const config = {
  poweredByHeader: false,
  serverExternalPackages: ["pg", "pino", "prom-client"],
  // `npm test` runs the type checker; a second pass would only slow the first start.
  typescript: { ignoreBuildErrors: true },
};

export default config;
