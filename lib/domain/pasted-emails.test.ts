import { expect, test } from "vitest";
import { parsePastedEmails } from "./pasted-emails";

test.each([
  "a@example.com,b@example.com",
  " a@example.com ;\r\n\r\n b@example.com; ",
  "a@example.com\tb@example.com",
  "Ann Lee\ta@example.com\tSales\r\nRay, Bo\tb@example.com",
  "a@example.com b@example.com.",
  'Ann Lee <a@example.com>, "Ray, Bo" <b@example.com>',
  "Ann O'Lee <a@example.com> Bo <mailto:b@example.com>",
  "mailto:a@example.com?subject=Hi\n'b@example.com'",
  '"a@example.com","b@example.com"',
  "a@example.com <a@example.com>, b@example.com, A@EXAMPLE.COM",
])("reads %j", (text) => {
  expect(parsePastedEmails(text)).toEqual({ emails: ["a@example.com", "b@example.com"], unreadable: [] });
});

test("hands back what it cannot read, and never guesses at part of an address", () => {
  expect(parsePastedEmails("Ann Lee\no'hara+x@example.com\nbo@\nann lee@example.com\nCy <c@example.com")).toEqual({
    emails: ["o'hara+x@example.com"],
    unreadable: ["Ann Lee", "bo@", "ann lee@example.com", "Cy <c@example.com"],
  });
});
