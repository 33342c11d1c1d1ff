import { expect, test } from "vitest";
import { identityFrom } from "./sso-provider";

test.each([
  ["email_verified", { email_verified: true }, true],
  ["email_verified", { email_verified: "true" }, true],
  ["email_verified", { email_verified: "false" }, false],
  ["email_verified", { xms_edov: true }, undefined],
  ["xms_edov", { xms_edov: true }, true],
  ["xms_edov", { xms_edov: false }, false],
  ["xms_edov", { email_verified: true }, undefined],
])("going by %s, %j is verified: %s", (verifiedClaim, claims, verified) => {
  expect(identityFrom({ iss: "https://id.example", sub: "one", ...claims }, { verifiedClaim }).verified).toBe(verified);
});
