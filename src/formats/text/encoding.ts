import { isUtf8 } from 'node:buffer';
import { InputError, quote } from '../../core/errors.js';
import { option, warnAbout, type FileOptions, type ReadContext } from '../options.js';
import type { Chunks, Peeked } from './bytes.js';

const BYTE_ORDER_MARKS = [
  ['efbbbf', 'utf-8'],
  ['fffe0000', 'utf-32le'],
  ['0000feff', 'utf-32be'],
  ['fffe', 'utf-16le'],
  ['feff', 'utf-16be'],
] as const;

/** The encoding that a file's first bytes mark or show. */
function detectEncoding(head: Buffer): string | undefined {
  const start = head.toString('hex', 0, 32);
  const marked = BYTE_ORDER_MARKS.find(([mark]) => start.startsWith(mark));
  if (marked) return marked[1];
  if (/^((?!00)..00)+$/.test(start)) return 'utf-16le';
  if (/^(00(?!00)..)+$/.test(start)) return 'utf-16be';
  return undefined;
}

function declaredEncoding(head: Buffer): string | undefined {
  const declaration = /^<\?xml\s[^>]*?encoding\s*=\s*["']([\w.-]+)/;
  const declared = declaration.exec(head.toString('latin1', 0, 200))?.[1];
  // A declaration that can be read as ASCII is not in UTF-16, whatever it says.
  return declared && !/^utf/i.test(declared) ? declared : undefined;
}

function isBinary(head: Buffer): boolean {
  const start = head.subarray(0, 4096);
  const controls = start.filter((byte) => byte < 9 || (byte > 13 && byte < 26)).length;
  return controls > 2 && controls > 0.04 * start.length;
}

/** A file's text as valid UTF-8 without a byte-order mark, in chunks of whole characters. */
export async function* toUtf8(
  file: string,
  { head, chunks }: Peeked,
  options: FileOptions,
  context: ReadContext,
): AsyncGenerator<Buffer> {
  const encoding = detectEncoding(head) ?? options.encoding ?? declaredEncoding(head);
  if (encoding === undefined && isBinary(head)) {
    const problem = `This is neither text nor a binary format that jocad knows. If it is text, set ${option('encoding')}.`;
    throw new InputError(problem, { file });
  }
  context.found?.({ encoding: encoding ?? 'utf-8' });
  if (encoding !== undefined && !/^utf-?8(-sig)?$/i.test(encoding)) {
    yield* decoded(file, chunks, encoding);
    return;
  }

  let repair: ((chunk: Buffer) => Buffer) | undefined;
  let isFirst = true;
  for await (let chunk of wholeCharacters(chunks)) {
    if (isFirst && chunk.toString('hex', 0, 3) === 'efbbbf') chunk = chunk.subarray(3);
    isFirst = false;
    if (isUtf8(chunk)) {
      yield chunk;
      continue;
    }
    if (!repair) {
      const warning = `Some bytes are not UTF-8 and are read as windows-1252. If names look wrong, save the file as UTF-8 or set ${option('encoding')}.`;
      warnAbout({ file, context }, warning);
      context.found?.({ encoding: 'windows-1252' });
      repair = await windows1252Repair();
    }
    yield repair(chunk);
  }
}

async function* decoded(file: string, chunks: Chunks, encoding: string): AsyncGenerator<Buffer> {
  const { default: iconv } = await import('iconv-lite');
  if (!iconv.encodingExists(encoding)) {
    const problem = `${quote(encoding)} is not a known encoding. Set ${option('encoding')} to a name such as utf-8, windows-1251 or gbk.`;
    throw new InputError(problem, { file });
  }
  const decoder = iconv.getDecoder(encoding);
  let held = '';
  for await (const chunk of chunks) {
    const text = held + decoder.write(chunk);
    held = /[\ud800-\udbff]/.test(text.slice(-1)) ? text.slice(-1) : '';
    yield Buffer.from(text.slice(0, text.length - held.length));
  }
  yield Buffer.from(held + (decoder.end() ?? ''));
}

/** Moves a character that may be cut by the end of a chunk to the next one. */
async function* wholeCharacters(chunks: Chunks): AsyncGenerator<Buffer> {
  let held: Buffer = Buffer.alloc(0);
  for await (const chunk of chunks) {
    const bytes = held.length > 0 ? Buffer.concat([held, chunk]) : chunk;
    const tail = bytes.subarray(-3);
    const lead = tail.findLastIndex((byte) => byte >= 0xc0);
    held = Buffer.from(tail.subarray(lead < 0 ? tail.length : lead));
    if (bytes.length > held.length) yield bytes.subarray(0, bytes.length - held.length);
  }
  yield held;
}

const HIGH_BYTES =
  /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\xff]/g;

/** Keeps what is UTF-8. Every other byte gets a character of its own, so ids stay distinct. */
async function windows1252Repair(): Promise<(chunk: Buffer) => Buffer> {
  const { default: iconv } = await import('iconv-lite');
  const characters = Array.from({ length: 256 }, (_, byte) =>
    iconv.decode(Buffer.of(byte), 'windows-1252').replace('\ufffd', String.fromCharCode(byte)),
  );
  const repairMatch = (match: string): string => {
    const bytes = Buffer.from(match, 'latin1');
    return isUtf8(bytes)
      ? bytes.toString()
      : Array.from(bytes, (byte) => characters[byte]).join('');
  };
  return (chunk) => Buffer.from(chunk.toString('latin1').replace(HIGH_BYTES, repairMatch));
}
