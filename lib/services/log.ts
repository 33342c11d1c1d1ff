import { destination, pino, stdTimeFunctions } from "pino";

/** JSON lines on standard error. Pass fields, never request bodies, headers or query strings: they may hold secrets. */
export const log = pino(
  {
    level: process.env.WHOCAN_LOG_LEVEL ?? "info",
    base: undefined,
    timestamp: stdTimeFunctions.isoTime,
    formatters: { level: (level) => ({ level }) },
  },
  destination({ dest: 2, sync: true }),
);
