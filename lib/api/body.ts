import { WhocanError } from "@/lib/domain/errors";
import { LIMITS } from "@/lib/domain/limits";

function tooLarge(): WhocanError {
  return new WhocanError("too_large", "The body is larger than the limit of 1 MB.");
}

async function readText(request: Request, declaredLength: string | undefined): Promise<string> {
  if (declaredLength !== undefined) {
    if (Number(declaredLength) > LIMITS.jsonBodyBytes) throw tooLarge();
    return request.text();
  }
  const chunks: Uint8Array[] = [];
  let size = 0;
  const stream = request.body?.getReader();
  for (let chunk = await stream?.read(); chunk?.value; chunk = await stream?.read()) {
    size += chunk.value.length;
    if (size > LIMITS.jsonBodyBytes) throw tooLarge();
    chunks.push(chunk.value);
  }
  return Buffer.concat(chunks).toString();
}

function nestsBeyond(value: unknown, depth: number): boolean {
  if (typeof value !== "object" || value === null) return false;
  return depth === 0 || Object.values(value).some((inner) => nestsBeyond(inner, depth - 1));
}

export async function readJson(request: Request, declaredLength: string | undefined): Promise<unknown> {
  let body: unknown;
  try {
    body = JSON.parse(await readText(request, declaredLength));
  } catch (error) {
    throw error instanceof WhocanError ? error : new WhocanError("invalid_request", "The body is not valid JSON.");
  }
  if (nestsBeyond(body, LIMITS.jsonDepth)) {
    throw new WhocanError("invalid_request", `The body is nested beyond the limit of ${LIMITS.jsonDepth} levels.`);
  }
  return body;
}
