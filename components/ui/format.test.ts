import { expect, test } from "vitest";
import { initials, plural } from "./format";

test("plural groups digits and picks the word", () => {
  expect(plural(0, "group")).toBe("0 groups");
  expect(plural(1, "person", "people")).toBe("1 person");
  expect(plural(1204, "person", "people")).toBe("1,204 people");
});

test.each([
  ["Ada King Lovelace", "AL"],
  ["émile o'brien", "ÉO"],
  ["jo.park@example.com", "JP"],
  ["𠮷田", "𠮷"],
  ["", "?"],
])("the initials of %j are %s", (name, expected) => {
  expect(initials(name)).toBe(expected);
});
