import { FormatError, backRepoKit as kit, StageError } from '@stagekit/core';
import crc32 from 'crc-32';
import { SaxesParser } from 'saxes';
import { type Entry, fromBufferPromise, type ZipFile } from 'yauzl';
import { readBytes } from '../files/read-file.js';
import { reasonOf } from '../files/system-error.js';
import { limits, pastLimit } from '../limits.js';
import type { TableOptions } from './raw-table.js';

/** The attributes of an XML element. */
export type Attributes = Readonly<Record<string, string | undefined>>;

/** Takes the events of an XML part. Elements are named without their namespace prefix. */
export interface XmlReader {
  open(element: string, attributes: Attributes): void;
  text?(text: string): void;
  close?(element: string): void;
}

const RATIO_FROM_BYTES = 50_000_000;
const MOST_DEPTH = 100;
const MOST_PARTS = 100_000;
const OLE_SIGNATURE = 'd0cf11e0';

/** Refuses a workbook that unzips to more than the limits allow. */
export function checkUnzipped(
  path: string,
  size: { readonly zipped: number; readonly unzipped: number },
  { unzippedBytes = limits.unzippedBytes, unzipRatio = limits.unzipRatio }: TableOptions = {},
): void {
  if (size.unzipped > unzippedBytes) {
    throw pastLimit(`${path} unzips to more than ${unzippedBytes} bytes`, 'unzippedBytes');
  }
  if (size.unzipped > Math.max(RATIO_FROM_BYTES, size.zipped * unzipRatio)) {
    throw pastLimit(`${path} unzips to more than ${unzipRatio} times its size`, 'unzipRatio');
  }
}

/** The error for a workbook whose zip or XML cannot be read. */
export function damaged(path: string, cause: unknown): StageError {
  if (cause instanceof StageError) return cause;
  return new FormatError(
    `${path} is cut short, damaged or not an xlsx workbook (${reasonOf(cause)}). ` +
      'Save it again, or use another copy.',
    { cause },
  );
}

const localName = (name: string): string => name.slice(name.indexOf(':') + 1);

type Parser = SaxesParser<{ position: false; xmlns: false }>;

/** Once V8 has collected the last parser, later ones run three times slower, so one is kept. */
let spare: Parser | undefined;

function release(parser: Parser): void {
  for (const event of ['opentag', 'closetag', 'text', 'cdata'] as const) parser.off(event);
  spare = parser;
}

function parserFor(reader: XmlReader): Parser {
  const parser: Parser = spare ?? new SaxesParser({ position: false, xmlns: false });
  spare = undefined;
  let depth = 0;
  parser.on('opentag', ({ name, attributes }) => {
    if (++depth > MOST_DEPTH) throw new Error('its XML nests too deeply');
    reader.open(localName(name), attributes);
  });
  parser.on('closetag', ({ name }) => {
    depth--;
    reader.close?.(localName(name));
  });
  parser.on('text', (text) => reader.text?.(text));
  parser.on('cdata', (text) => reader.text?.(text));
  return parser;
}

/** The zipped XML parts of a workbook, which are unzipped and parsed as streams. */
export class Archive {
  readonly #path: string;
  readonly #zip: ZipFile;
  readonly #entries: ReadonlyMap<string, Entry>;

  private constructor(path: string, zip: ZipFile, entries: ReadonlyMap<string, Entry>) {
    this.#path = path;
    this.#zip = zip;
    this.#entries = entries;
  }

  /** Limits are judged on the declared sizes. A part that outgrows its own fails when it does. */
  static async open(path: string, options: TableOptions): Promise<Archive> {
    const bytes = await readBytes(path, options.fileBytes);
    if (bytes.toString('hex', 0, 4) === OLE_SIGNATURE) {
      throw new FormatError(
        `${path} has a password, or is in the old .xls format. Save it as .xlsx without one.`,
      );
    }
    try {
      const zip = await fromBufferPromise(bytes, { validateEntrySizes: true });
      if (zip.entryCount > MOST_PARTS) throw new Error('it has more parts than any workbook');
      const entries = new Map<string, Entry>();
      let unzipped = 0;
      for await (const entry of zip.eachEntry()) {
        entries.set(entry.fileName.toLowerCase(), entry);
        unzipped += entry.uncompressedSize;
      }
      checkUnzipped(path, { zipped: bytes.length, unzipped }, options);
      return new Archive(path, zip, entries);
    } catch (cause) {
      throw damaged(path, cause);
    }
  }

  async read(part: string, reader: XmlReader): Promise<void> {
    try {
      const entry = this.#entries.get(part.toLowerCase());
      if (!entry) throw new Error(`it lacks ${part}`);
      const parser = parserFor(reader);
      const decoder = new TextDecoder('utf-8', { fatal: true });
      const advance = kit.meter('bytes of a sheet read', entry.uncompressedSize);
      let checksum = 0;
      for await (const chunk of await this.#zip.openReadStreamPromise(entry)) {
        checksum = crc32.buf(chunk, checksum) >>> 0;
        parser.write(decoder.decode(chunk, { stream: true }));
        advance(chunk.length);
      }
      if (checksum !== entry.crc32) throw new Error(`the checksum of ${part} is wrong`);
      release(parser.close());
    } catch (cause) {
      throw damaged(this.#path, cause);
    }
  }
}
