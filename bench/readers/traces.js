import { closeSync, openSync, writeSync } from 'node:fs';
import { firstAbove } from '../../dist/core/arrays.js';
import { Random } from '../../dist/core/random.js';

const BATCH = 100_000;

/** Gives a function that draws ranks, from 0, by Zipf 0.8. */
export function zipfRanks(contents, random) {
  let total = 0;
  const cumulative = new Float64Array(contents).map((_, rank) => (total += (rank + 1) ** -0.8));
  return () => firstAbove(cumulative, total * random.next());
}

/** Writes the same Zipf 0.8 requests as `time,id,size` CSV and, if asked, as oracleGeneral. */
export function writeTrace({ requests, contents, csv, oracle }) {
  const random = new Random('readers');
  const nextRank = zipfRanks(contents, random);
  const [text, binary] = [csv, oracle].map((file) => file && openSync(file, 'w'));
  writeSync(text, 'time,id,size\n');
  for (let first = 0; first < requests; first += BATCH) {
    const records = Buffer.alloc(24 * BATCH, 0xff);
    let lines = '';
    for (let i = 0; i < BATCH; i++) {
      const rank = nextRank();
      // Scattered ids, so that no reader gains from their order.
      const id = Math.imul(rank + 1, 0x2545f491) >>> 2;
      const [time, size] = [Math.floor((first + i) / 100), 1000 + (id % 60_000)];
      lines += `${time},${id},${size}\n`;
      if (binary)
        [time, id, 0, size].forEach((word, at) => records.writeUInt32LE(word, 24 * i + 4 * at));
    }
    writeSync(text, lines);
    if (binary) writeSync(binary, records);
  }
  for (const descriptor of [text, binary]) if (descriptor) closeSync(descriptor);
}
