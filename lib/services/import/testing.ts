import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { crc32, deflateRawSync } from "node:zlib";
import { onTestFinished } from "vitest";
import { getPool } from "@/db/pool";
import type { ImportFile } from "./read/sheet";

/** A folder that is removed when the current test ends. */
export function scratchFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), "whocan-files-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return folder;
}

export function filesOf(contents: Record<string, string | Uint8Array>): ImportFile[] {
  const folder = scratchFolder();
  return Object.entries(contents).map(([name, content]) => {
    writeFileSync(join(folder, name), content);
    return { name, path: join(folder, name) };
  });
}

function littleEndian(...fields: [bytes: number, value: number][]): Buffer {
  return Buffer.concat(
    fields.map(([bytes, value]) => {
      const field = Buffer.alloc(bytes);
      field.writeUIntLE(value, 0, bytes);
      return field;
    }),
  );
}

/** A zip archive. `declaredSize` makes its sheets lie about how large they unpack. */
export function zipOf(parts: Record<string, string>, declaredSize?: number): Buffer {
  let body = Buffer.alloc(0);
  let directory = Buffer.alloc(0);
  for (const [path, text] of Object.entries(parts)) {
    const [name, packed] = [Buffer.from(path), deflateRawSync(text)];
    const size = (path.includes("worksheets") && declaredSize) || Buffer.byteLength(text);
    const method = littleEndian([2, 20], [2, 0], [2, 8], [4, 0], [4, crc32(text)]);
    const sizes = littleEndian([4, packed.length], [4, size], [2, name.length], [2, 0]);
    const place = littleEndian([6, 0], [4, 0], [4, body.length]);
    directory = Buffer.concat([directory, Buffer.from("PK\x01\x02\x14\0"), method, sizes, place, name]);
    body = Buffer.concat([body, Buffer.from("PK\x03\x04"), method, sizes, name, packed]);
  }
  const count = Object.keys(parts).length;
  const end = littleEndian([4, 0], [2, count], [2, count], [4, directory.length], [4, body.length], [2, 0]);
  return Buffer.concat([body, directory, Buffer.from("PK\x05\x06"), end]);
}

export async function query(text: string, values?: unknown[]): Promise<Record<string, unknown>[]> {
  return (await getPool().query(text, values)).rows;
}
