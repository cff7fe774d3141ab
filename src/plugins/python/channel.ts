/*
 * Messages to and from Python (python/jocad/_channel.py), over two blocking file descriptors, since
 * an eviction cannot wait for the event loop. A message is the length of a JSON text in four bytes,
 * that text, and then the bytes of the arrays that its `arrays` lists as [name, type, length].
 */
import { readSync } from 'node:fs';
import { sleepSync } from '../../core/cleanup.js';
import { writeAll } from '../../formats/output.js';

export type Message = Record<string, unknown>;
export type NumberArray = Int32Array | Float64Array | BigInt64Array;

/** The other side has ended. */
export class ChannelClosed extends Error {}

/** As Python's `array` module names the types. */
const typeOf = (array: NumberArray): string =>
  array instanceof Int32Array ? 'i' : array instanceof Float64Array ? 'd' : 'q';

export class Channel {
  private readonly buffer = Buffer.allocUnsafeSlow(1 << 16);
  /** The part of `buffer` that has been read and not yet used. */
  private start = 0;
  private end = 0;

  constructor(
    private readonly input: number,
    private readonly output: number,
  ) {}

  send(message: Message, arrays?: Readonly<Record<string, NumberArray>>): void {
    const named = Object.entries(arrays ?? {});
    const listed = named.map(([name, array]) => [name, typeOf(array), array.length]);
    const text = Buffer.from(
      `size${JSON.stringify(arrays ? { ...message, arrays: listed } : message)}`,
    );
    text.writeUInt32LE(text.length - 4);
    try {
      writeAll(this.output, text);
      for (const [, { buffer, byteOffset, byteLength }] of named)
        writeAll(this.output, new Uint8Array(buffer, byteOffset, byteLength));
    } catch (error) {
      throw (error as NodeJS.ErrnoException).code === 'EPIPE' ? new ChannelClosed() : error;
    }
  }

  /** Python sends only doubles in binary, and `{"$array": [name, columns]}` stands in their place. */
  receive(): Message {
    const text = this.read(this.read(4).readUInt32LE()).toString();
    const message = JSON.parse(text) as Message;
    if (!message.arrays) return message;
    const arrays = new Map<string, Float64Array>();
    for (const [name, , length] of message.arrays as [string, string, number][]) {
      const array = new Float64Array(length);
      this.read(array.byteLength).copy(new Uint8Array(array.buffer));
      arrays.set(name, array);
    }
    return { ...message, answer: withArrays(message.answer, arrays) };
  }

  /** The bytes are valid until the next call. */
  private read(length: number): Buffer {
    const { buffer, start, end } = this;
    if (end - start >= length) return buffer.subarray(start, (this.start += length));
    const target = length > buffer.length ? Buffer.allocUnsafe(length) : buffer;
    let filled = buffer.copy(target, 0, start, end);
    while (filled < length) filled += this.readSome(target, filled);
    [this.start, this.end] = target === buffer ? [length, filled] : [0, 0];
    return target.subarray(0, length);
  }

  private readSome(target: Buffer, offset: number): number {
    try {
      const count = readSync(this.input, target, offset, target.length - offset, null);
      if (count > 0) return count;
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code === 'EAGAIN') sleepSync(1);
      if (code === 'EAGAIN' || code === 'EINTR') return 0;
      if (code !== 'EOF') throw error;
    }
    throw new ChannelClosed();
  }
}

function withArrays(value: unknown, arrays: ReadonlyMap<string, Float64Array>): unknown {
  if (Array.isArray(value)) return value.map((item) => withArrays(item, arrays));
  const [name, columns] = (value as { $array?: [string, number] } | null)?.$array ?? [];
  const array = arrays.get(name as string);
  if (!array || !columns) return array ?? value;
  return Array.from({ length: array.length / columns }, (_, row) =>
    array.subarray(row * columns, (row + 1) * columns),
  );
}
