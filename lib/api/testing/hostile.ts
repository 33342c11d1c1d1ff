import fc from "fast-check";
import type { Schema } from "../openapi/types";

/** Text of four-byte characters that does not compress, so that an index must hold all of it. */
export function astral(length: number, seed: number = 1): string {
  const points = fc.sample(fc.noBias(fc.integer({ min: 0x20000, max: 0x2a6df })), { seed, numRuns: length });
  return String.fromCodePoint(...points);
}

const TEXTS = [
  ...["", " ", "*", "%", "_", "\\", "'", '"', "/", ".", "..", "#", "?", "{", "{}", "{a,b}", "$1", "(", "[", "\n"],
  ...["\0", "a\0b", "\ud800", "a\udc00", "\uffff", "\u0301", "\u202e", "İ", "ß", "\u001b[2J", "\\u0000"],
  ...["__proto__", "constructor", "toString", "null", "undefined", "NaN", "true", "'; select 1; --", "<script>"],
  ...["0", "-0", "-1", "07", "1.5", "1e3", "2147483647", "2147483648", "-2147483649", "9".repeat(10), "9".repeat(400)],
  ...["2026-02-30T00:00:00Z", "0000-01-01T00:00:00Z", "1000-01-01T00:00:00+23:59", "9999-12-31T23:59:59.9999999Z"],
  ...[
    "2026-01-01T24:00:00Z",
    "2026-06-30T23:59:60Z",
    "9999-12-31T23:59:59-23:59",
    "infinity",
    "+23:59",
    "SystemV/EST5",
  ],
  ...["/{a}/{a}", "/{a:path}/(", "/%", "/%00", "/plans/%00", "/plans/%ED%A0%80", "http://[", "//", `/${astral(499)}`],
  ...[astral(255), astral(256), `${astral(250)}@a.bc`, `a.${"b".repeat(253)}`, "x".repeat(2_001)],
];
const NUMBERS = [0, -1, 0.5, 2 ** 31 - 1, 2 ** 31, -(2 ** 31) - 1, 2 ** 53 - 1, 2 ** 53, 2 ** 63, 1e308, 5e-324];

export const hostileText = fc.oneof(
  { weight: 5, arbitrary: fc.constantFrom(...TEXTS) },
  { weight: 1, arbitrary: fc.string({ unit: "binary", maxLength: 8 }) },
);
const hostileLeaf = fc.oneof(hostileText, hostileText, fc.constantFrom<unknown>(...NUMBERS, null, true, false));

/** Any JSON, whatever was asked for. */
export const junk = fc.oneof(
  hostileLeaf,
  fc.array(hostileLeaf, { maxLength: 3 }),
  fc.dictionary(hostileText, hostileLeaf, { maxKeys: 3 }),
  fc.jsonValue({ maxDepth: 3 }),
);

const cursorKey = fc.oneof(hostileLeaf, fc.constantFrom<unknown>("a", 1, "2026-01-01T00:00:00Z"));
const forgedCursor = fc
  .oneof(fc.array(cursorKey, { minLength: 1, maxLength: 4 }), junk)
  .map((keys) => Buffer.from(JSON.stringify(keys)).toString("base64url"));

/** By field name, values that get past validation and reach the database. */
type Plausible = Record<string, unknown[]>;

/**
 * Values in a schema's shape, where each part is plausible `odds` times for each time that it is hostile. Long odds keep
 * one hostile part from being hidden behind another's refusal.
 */
export function shaped(schema: Schema, plausible: Plausible, odds: number, name: string = ""): fc.Arbitrary<unknown> {
  const inner = (part: unknown, key = name): fc.Arbitrary<unknown> => shaped(part as Schema, plausible, odds, key);

  if (name === "cursor" || name === "token") return forgedCursor;
  if (schema.anyOf) return fc.oneof(...schema.anyOf.map((choice) => inner(choice)));
  if (schema.type === "array") {
    return mostly(odds * 4, fc.array(inner(schema.items), { minLength: 1, maxLength: 2 }), junk);
  }
  if (schema.properties) {
    const parts = Object.entries(schema.properties).map(([key, part]) => {
      // An AuthZEN subject's type is not a resource's.
      const value = inner(part, plausible[`${name}.${key}`] ? `${name}.${key}` : key);
      return [key, schema.required?.includes(key) ? value : fc.oneof(value, fc.constant(undefined))];
    });
    return mostly(odds * 4, fc.record(Object.fromEntries(parts)), junk);
  }
  const simple = { boolean: [true, false], object: [{}], null: [null] }[String(schema.type)];
  const known = schema.enum ?? (schema.const ? [schema.const] : (simple ?? plausible[name] ?? ["7"]));
  return mostly(odds, fc.constantFrom<unknown>(...known), hostileLeaf);
}

export function mostly<Value>(
  odds: number,
  usual: fc.Arbitrary<Value>,
  rare: fc.Arbitrary<Value>,
): fc.Arbitrary<Value> {
  return fc.noBias(fc.oneof({ weight: odds, arbitrary: usual }, { weight: 1, arbitrary: rare }));
}
