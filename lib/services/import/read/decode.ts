import { createReadStream } from "node:fs";
import { open } from "node:fs/promises";
import { UnreadableFile } from "./sheet";

export const LEGACY_ENCODING = "windows-1252";
const ACCENTED_RUN = /[^\p{ASCII}\s‘’“”«»–—…•]{4,}/gu;
const ONE_LANGUAGE = /^(?:[äöüõßšž]+|[æøåäöüé]+|[áéíóúýþæöð]+|[áéíóúüñ¡¿]+|[áàâãçéêíóôõú]+|[àâçéèêëîïôùûœ]+)$/iu;
const ONLY_SIGNS = /^[€£¥¢§©®™°±·¼½¾×÷]+$/u;

/** Cyrillic or Japanese, misread as Western, gives runs of accented letters that no one Western language has. */
function isOtherScript(text: string): boolean {
  return (text.match(ACCENTED_RUN) ?? []).some((run) => !ONE_LANGUAGE.test(run) && !ONLY_SIGNS.test(run));
}

export async function readStart(path: string): Promise<Buffer> {
  const handle = await open(path);
  try {
    const { buffer, bytesRead } = await handle.read(Buffer.alloc(512), 0, 512, 0);
    return buffer.subarray(0, bytesRead);
  } finally {
    await handle.close();
  }
}

/** The file's text in small pieces, without its byte-order mark. */
export async function* readText(path: string, encoding: string, fatal = true): AsyncGenerator<string, void> {
  const decoder = new TextDecoder(encoding, { fatal });
  try {
    for await (const bytes of createReadStream(path)) yield decoder.decode(bytes as Buffer, { stream: true });
    yield decoder.decode();
  } catch (error) {
    if (!(error instanceof TypeError)) throw error;
    throw new UnreadableFile(`The file is not valid ${encoding.toUpperCase()}: it may be damaged or cut short.`);
  }
}

function markedEncoding(start: Buffer): string | null {
  const mark = start.toString("hex", 0, 4);
  if (mark === "fffe0000" || mark === "0000feff") throw new UnreadableFile("The file is UTF-32. Save it as UTF-8.");
  if (mark.startsWith("efbbbf")) return "utf-8";
  // Without a mark, UTF-16 shows in the zero half of the header's first letters.
  if (/^(fffe|..00..00)/.test(mark)) return "utf-16le";
  if (/^(feff|00..00..)/.test(mark)) return "utf-16be";
  return null;
}

/** Looks at the whole file, because the only accented letter may be in its last row. */
export async function detectEncoding(path: string): Promise<string> {
  const marked = markedEncoding(await readStart(path));
  if (marked) return marked;
  let valid = 0;
  let invalid = 0;
  for await (const text of readText(path, "utf-8", false)) {
    if (text.includes("\0")) throw new UnreadableFile("The file holds NUL bytes, so it is not text.");
    for (const character of text.match(/\P{ASCII}/gu) ?? []) {
      if (character === "\uFFFD") invalid++;
      else valid++;
    }
  }
  if (invalid === 0 || (await isUtf8(path))) return "utf-8";
  if (valid >= invalid) throw new UnreadableFile("The file mixes UTF-8 with another encoding. Save it as UTF-8.");
  for await (const text of readText(path, LEGACY_ENCODING)) {
    if (isOtherScript(text)) throw new UnreadableFile("The file is neither UTF-8 nor Windows-1252. Save it as UTF-8.");
  }
  return LEGACY_ENCODING;
}

/** A valid file can itself contain the replacement character. */
async function isUtf8(path: string): Promise<boolean> {
  try {
    for await (const text of readText(path, "utf-8")) void text;
    return true;
  } catch (error) {
    if (error instanceof UnreadableFile) return false;
    throw error;
  }
}
