import { InputError } from '../../core/errors.js';
import { formatSize } from '../../core/units.js';
import { LIMITS } from '../limits.js';
import { BadRows } from './bad-rows.js';
import type { Input } from './input.js';

export const LF = 0x0a;
export const CR = 0x0d;
const LINE_END = /\r\n|\n|\r/;

/** The length of the whole lines in `bytes`. A last CR may be half of a CRLF, so it waits. */
function wholeLinesLength(bytes: Buffer): number {
  return bytes.lastIndexOf(LF) + 1 || bytes.subarray(0, -1).lastIndexOf(CR) + 1;
}

/** The text in blocks of whole lines, each with its line end. `line` tells where the reader is. */
export async function* lineBlocks(input: Input, line: () => number): AsyncGenerator<Buffer> {
  let held: Buffer[] = [];
  let heldBytes = 0;
  for await (const chunk of input.chunks) {
    const length = wholeLinesLength(chunk);
    if (length > 0) {
      yield Buffer.concat([...held, chunk.subarray(0, length)]);
      held = [];
      heldBytes = 0;
    }
    held.push(Buffer.from(chunk.subarray(length)));
    heldBytes += chunk.length - length;
    if (heldBytes > LIMITS.lineBytes) {
      const problem = `This line is longer than the limit of ${formatSize(LIMITS.lineBytes)}. Check that the file has one record per line.`;
      throw new InputError(problem, { file: input.file, line: line() });
    }
  }
  if (heldBytes > 0) yield Buffer.concat([...held, Buffer.of(LF)]);
}

/** A copy of the head's whole lines, or of as much of the first line as the head holds. */
export function headBlock({ head, isWhole }: Input): Buffer {
  const length = (isWhole ? 0 : wholeLinesLength(head)) || head.length;
  return Buffer.concat([head.subarray(0, length), Buffer.of(LF)]);
}

/** The first lines that are not blank, trimmed. */
export function headLines(input: Input, count: number): string[] {
  const lines = headBlock(input)
    .toString()
    .trimStart()
    .split(/[\r\n]\s*/, count);
  return lines.map((line) => line.trimEnd()).filter((line) => line !== '');
}

/** Visits each line that is not blank, trimmed. An InputError from `visit` makes it a bad row. */
export async function forEachLine(
  input: Input,
  visit: (text: string, line: number) => void,
): Promise<void> {
  const badRows = new BadRows(input);
  let line = 0;
  for await (const block of lineBlocks(input, () => line + 1)) {
    for (const untrimmed of block.toString().split(LINE_END).slice(0, -1)) {
      line++;
      const text = untrimmed.trim();
      try {
        if (text !== '') visit(text, line);
      } catch (error) {
        badRows.add(error, line);
      }
    }
  }
  badRows.report();
}
