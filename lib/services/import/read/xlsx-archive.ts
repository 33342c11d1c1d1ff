import type { Readable } from "node:stream";
import { promisify } from "node:util";
import { SaxesParser } from "saxes";
import yauzl from "yauzl";
import { UnreadableFile } from "./sheet";

const MAX_UNPACKED_MB = 500;
const MAX_PARTS = 10_000;
const MAX_DEPTH = 100;
const MAX_TEXT_RUN = 1_000_000;

export interface XmlHandlers {
  open?: (tag: string, attributes: Record<string, string>) => void;
  text?: (text: string) => void;
  close?: (tag: string) => void;
}

function withoutPrefix(name: string): string {
  return name.slice(name.indexOf(":") + 1);
}

function damaged(cause: unknown): UnreadableFile {
  if (cause instanceof UnreadableFile) return cause;
  const detail = cause instanceof Error ? cause.message : String(cause);
  return new UnreadableFile(`The file is damaged, or is not an .xlsx workbook (${detail}).`);
}

/** The XML parts of a workbook. The unzipper holds each to its declared size, so counting those bounds the work. */
export class Archive {
  private unpacked = 0;

  private constructor(
    private readonly zip: yauzl.ZipFile,
    private readonly parts: Map<string, yauzl.Entry>,
  ) {}

  static async open(path: string): Promise<Archive> {
    let zip: yauzl.ZipFile | undefined;
    try {
      const opened = await promisify<string, yauzl.Options, yauzl.ZipFile>(yauzl.open)(path, { autoClose: false });
      zip = opened;
      const parts = new Map<string, yauzl.Entry>();
      await new Promise((resolve, reject) => {
        opened.on("entry", (entry: yauzl.Entry) => parts.set(entry.fileName.toLowerCase(), entry));
        opened.on("end", resolve).on("error", reject);
        if (opened.entryCount > MAX_PARTS) reject(new Error(`it has more than ${MAX_PARTS} parts`));
      });
      return new Archive(opened, parts);
    } catch (error) {
      zip?.close();
      throw damaged(error);
    }
  }

  has(name: string): boolean {
    return this.parts.has(name.toLowerCase());
  }

  close(): void {
    this.zip.close();
  }

  /** Feeds a part to the handlers, pausing after each piece. */
  async *scan(name: string, handlers: XmlHandlers, maxMegabytes = MAX_UNPACKED_MB): AsyncGenerator<void> {
    const parser = new SaxesParser();
    let depth = 0;
    let sinceTag = 0;
    parser.on("opentag", (tag) => {
      if (++depth > MAX_DEPTH) throw new Error("its XML is nested too deeply");
      sinceTag = 0;
      handlers.open?.(withoutPrefix(tag.name), tag.attributes);
    });
    parser.on("text", (text) => handlers.text?.(text));
    parser.on("cdata", (text) => handlers.text?.(text));
    parser.on("closetag", (tag) => {
      depth--;
      handlers.close?.(withoutPrefix(tag.name));
    });
    try {
      const decoder = new TextDecoder();
      for await (const bytes of await this.openPart(name, maxMegabytes)) {
        sinceTag += (bytes as Buffer).length;
        if (sinceTag > MAX_TEXT_RUN) throw new Error("a cell is longer than 1 MB");
        parser.write(decoder.decode(bytes as Buffer, { stream: true }));
        yield;
      }
      parser.close();
    } catch (error) {
      throw damaged(error);
    }
  }

  async read(name: string, handlers: XmlHandlers, maxMegabytes: number): Promise<void> {
    const pieces = this.scan(name, handlers, maxMegabytes);
    while (!(await pieces.next()).done);
  }

  private openPart(name: string, maxMegabytes: number): Promise<Readable> {
    const entry = this.parts.get(name.toLowerCase());
    if (!entry) throw new Error(`it has no ${name}`);
    this.unpacked += entry.uncompressedSize;
    if (entry.uncompressedSize > maxMegabytes * 1e6 || this.unpacked > MAX_UNPACKED_MB * 1e6) {
      const limit = `${MAX_UNPACKED_MB} MB in all, ${maxMegabytes} MB for ${name}`;
      throw new UnreadableFile(`The workbook unpacks to more than the limit (${limit}). Save its sheets as CSV.`);
    }
    return new Promise((resolve, reject) => {
      this.zip.openReadStream(entry, (error, stream) => (error ? reject(error) : resolve(stream)));
    });
  }
}
