import { afterEach, expect, test, vi } from "vitest";
import { formatRelative, formatTime, fromLocalInput, toLocalInput } from "./time-format";

afterEach(() => vi.unstubAllEnvs());

test.each([
  ["2026-12-12T11:59:40Z", "just now"],
  ["2026-12-12T12:00:30Z", "in under a minute"],
  ["2026-12-12T11:00:10Z", "1 hour ago"],
  ["2026-12-19T11:59:00Z", "in 7 days"],
])("seen from noon on 12 December, %s is %s", (moment, expected) => {
  expect(formatRelative(moment, Date.parse("2026-12-12T12:00:00Z"))).toBe(expected);
});

test("an exact time names its zone, and text that is no time is shown as it came", () => {
  expect(formatTime("2026-12-12T14:02:03Z", "exact", "UTC")).toMatch(/12 Dec 2026.*14:02:03 UTC/);
  expect(formatTime("soon")).toBe("soon");
});

test.each([
  ["2026-01-15T17:30:00.000Z", "2026-01-15T12:30"],
  ["2026-07-15T16:30:00.000Z", "2026-07-15T12:30"],
])("%s is typed as %s in New York", (iso, local) => {
  vi.stubEnv("TZ", "America/New_York");
  expect(toLocalInput(iso, false)).toBe(local);
  expect(fromLocalInput(local)).toBe(iso);
});

test("an empty input means no moment", () => {
  expect(fromLocalInput("")).toBeNull();
  expect(toLocalInput(null, false)).toBe("");
});
