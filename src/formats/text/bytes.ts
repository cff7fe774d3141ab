import { readSync } from 'node:fs';
import { InputError } from '../../core/errors.js';
import { onFile } from '../files.js';

/** A whole number of oracleGeneral records, which spares their reader a copy. */
const CHUNK_BYTES = 24 << 13;

/** A chunk's memory may be used for the next one, so a reader copies what it keeps. */
export type Chunks = AsyncIterable<Buffer> | Iterable<Buffer>;

/** A stream whose beginning can be looked at before it is read. */
export interface Peeked {
  /** At least 192 KiB, unless it is all there is. */
  readonly head: Buffer;
  readonly isWhole: boolean;
  /** Everything, the head included. Can be read once. */
  readonly chunks: Chunks;
}

export async function peek(chunks: Chunks): Promise<Peeked> {
  const rest = (async function* () {
    yield* chunks;
  })();
  const first: Buffer[] = [];
  let length = 0;
  while (length < CHUNK_BYTES) {
    const { value } = await rest.next();
    if (!value) break;
    first.push(Buffer.from(value));
    length += value.length;
  }
  const head = Buffer.concat(first);
  async function* all(): AsyncGenerator<Buffer> {
    yield head;
    for await (const chunk of rest) {
      // The reads block, so without a turn of the event loop Ctrl-C would go unheard.
      await new Promise(setImmediate);
      yield chunk;
    }
  }
  return { head, isWhole: length < CHUNK_BYTES, chunks: all() };
}

/** A compressed or archive format. */
interface Container {
  readonly name: string;
  /** Matches the first bytes, in hexadecimal. */
  readonly magic: RegExp;
  /** Absent where the user has to unpack the file. */
  readonly unpack?: (chunks: Iterable<Buffer>) => AsyncIterable<Buffer>;
}

const CONTAINERS: readonly Container[] = [
  { name: 'gzip', magic: /^1f8b08/, unpack: gunzip },
  { name: 'zstd', magic: /^(28b52ffd|5.2a4d18)/, unpack: unzstd },
  { name: 'a zip archive or a workbook', magic: /^504b0304/ },
  { name: 'a bzip2 archive', magic: /^425a683.314159/ },
  { name: 'an xz archive', magic: /^fd377a585a00/ },
  { name: 'a 7z archive', magic: /^377abcaf271c/ },
  { name: 'a RAR archive', magic: /^526172211a07/ },
  { name: 'an Excel workbook', magic: /^d0cf11e0a1b11ae1/ },
];

/** The bytes of an open file, unpacked if they are gzip or zstd. */
export async function readBytes(
  file: string,
  descriptor: number,
): Promise<Peeked & { readonly compression?: string }> {
  const buffer = Buffer.allocUnsafe(CHUNK_BYTES);
  const first = readChunk(file, descriptor, buffer);
  function* stored(): Generator<Buffer> {
    let chunk = first;
    for (; chunk.length === CHUNK_BYTES; chunk = readChunk(file, descriptor, buffer)) yield chunk;
    yield chunk;
  }
  const refuse = (what: string): InputError =>
    new InputError(
      `This is ${what}. Unpack it, or save it as CSV; gzip and zstd are read as they are.`,
      { file },
    );

  const container = CONTAINERS.find(({ magic }) => magic.test(first.toString('hex', 0, 10)));
  if (container && !container.unpack) throw refuse(container.name);
  const bytes = await peek(
    container?.unpack
      ? withDamageErrors(file, container.name, container.unpack(stored()))
      : stored(),
  );
  if (/^ustar(\0| {2}\0)/.test(bytes.head.toString('latin1', 257, 265)))
    throw refuse('a tar archive');
  return { ...bytes, compression: container?.name };
}

function readChunk(file: string, descriptor: number, chunk: Buffer): Buffer {
  let length = 0;
  while (length < CHUNK_BYTES) {
    const read = onFile('read', file, () =>
      readSync(descriptor, chunk, length, CHUNK_BYTES - length, null),
    );
    if (read === 0) break;
    length += read;
  }
  return chunk.subarray(0, length);
}

async function* withDamageErrors(
  file: string,
  container: string,
  unpacked: Chunks,
): AsyncGenerator<Buffer> {
  try {
    yield* unpacked;
  } catch (error) {
    if (error instanceof InputError) throw error;
    const cause = (error as Error).message.replace(/\.$/, '');
    const problem = `This ${container} archive is cut short or damaged (${cause}). Download or pack it again.`;
    throw new InputError(problem, { file });
  }
}

/** zlib stops at zero padding, so each run of members after it gets a stream of its own. */
async function* gunzip(chunks: Iterable<Buffer>): AsyncGenerator<Buffer> {
  const { createGunzip } = await import('node:zlib');
  const source = chunks[Symbol.iterator]();
  const next = (): Buffer | undefined => source.next().value as Buffer | undefined;
  let chunk = next();
  while (chunk) {
    const start = chunk.findIndex((byte) => byte !== 0);
    if (start < 0) {
      chunk = next();
      continue;
    }
    chunk = chunk.subarray(start);
    const stream = createGunzip({ chunkSize: CHUNK_BYTES });
    const feed = async (): Promise<void> => {
      for (let fed = 0; chunk && !stream.destroyed; chunk = next()) {
        fed += chunk.length;
        await new Promise((resolve) => stream.write(chunk, resolve));
        const unread = fed - stream.bytesWritten;
        if (unread > 0) return void (chunk = chunk.subarray(-unread));
      }
      stream.end();
    };
    const feeding = feed().catch((error: Error) => stream.destroy(error));
    yield* stream;
    await feeding;
  }
}

async function* unzstd(chunks: Iterable<Buffer>): AsyncGenerator<Buffer> {
  const { ZSTDDecoder } = await import('zstddec/stream');
  const decoder = new ZSTDDecoder();
  await decoder.init();
  // On bad data the library gives empty parts for ever. Sound data gives at most one per byte.
  let emptyPartsLeft = 0;
  function* fed(): Generator<Buffer> {
    for (const chunk of chunks) {
      emptyPartsLeft = chunk.length;
      yield chunk;
    }
  }
  for (const part of decoder.decodeStreaming(fed())) {
    if (part.length > 0) yield Buffer.from(part.buffer, part.byteOffset, part.length);
    else if (emptyPartsLeft-- === 0) throw new Error('bad data, or a window above 128 MiB');
  }
}
