import { distance } from "fastest-levenshtein";
import { z } from "zod";
import { WhocanError } from "../errors";

export function describeIssue(issue: z.core.$ZodIssue): string {
  const field = z.core.toDotPath(issue.path);
  return field ? `${field}: ${issue.message}` : issue.message;
}

/** Validates a caller's input, and names the field that is wrong. */
export function parse<Schema extends z.ZodType>(schema: Schema, input: unknown): z.output<Schema> {
  const result = schema.safeParse(input);
  if (result.success) return result.data;
  const issue = result.error.issues[0]!;
  const tooMany = issue.code === "too_big" && issue.origin === "array";
  throw new WhocanError(tooMany ? "too_large" : "invalid_request", describeIssue(issue));
}

function letters(name: string): string {
  return name.toLowerCase().replace(/[^a-z]/g, "");
}

function isMisspelt(given: string, own: string): boolean {
  return distance(letters(own), letters(given)) <= (own.length > 6 ? 1 : 0);
}

/** `active` for `is_active`, or `expiry` for `expires_at`. */
function isShortened(given: string, own: string): boolean {
  const [short, long] = [letters(given), letters(own)];
  if (own === "expires_at" && short.startsWith("expir")) return true;
  return short.length >= 4 && (long.startsWith(short) || long.endsWith(short));
}

/**
 * An object that ignores unknown fields, except one that looks like a misspelling of its own: dropping `expiresAt` or
 * `dryrun` silently would do the opposite of what was meant.
 */
export function fields<Shape extends z.ZodRawShape>(
  shape: Shape,
): z.ZodType<z.output<z.ZodObject<Shape>>, z.input<z.ZodObject<Shape>>> {
  const known = Object.keys(shape);
  const checked = z.preprocess((input, context) => {
    const given = typeof input === "object" && input !== null ? Object.keys(input) : [];
    const absent = known.filter((own) => !given.includes(own));
    for (const name of given) {
      if (known.includes(name)) continue;
      const meant = known.find((own) => isMisspelt(name, own)) ?? absent.find((own) => isShortened(name, own));
      if (meant) context.addIssue({ code: "custom", path: [name], message: `Unknown field. Did you mean ${meant}?` });
    }
    return input;
  }, z.object(shape));
  return checked as z.ZodType<z.output<z.ZodObject<Shape>>, z.input<z.ZodObject<Shape>>>;
}
