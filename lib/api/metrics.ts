import { collectDefaultMetrics, Histogram, Registry } from "prom-client";

export const metrics = new Registry();

collectDefaultMetrics({ register: metrics });

export const requestSeconds = new Histogram({
  name: "whocan_http_request_duration_seconds",
  help: "Time to answer an API request",
  labelNames: ["method", "route", "status"] as const,
  buckets: [0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 1, 5, 30],
  registers: [metrics],
});
