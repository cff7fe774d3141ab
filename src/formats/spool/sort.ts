import { range } from '../../core/arrays.js';
import { Spool, type SpoolReader } from './spool.js';

const RUN_RECORDS = 1 << 18;

/**
 * The records in time order, by a stable external merge sort (Knuth, "The Art of Computer
 * Programming", volume 3, section 5.4). Consumes `spool`.
 */
export function sortedByTime(spool: Spool, runRecords = RUN_RECORDS): Spool {
  if (spool.isOrdered) return spool;
  const runs = sortedRuns(spool, runRecords);
  spool.discard();
  if (runs.isOrdered) return runs;
  const readers = range(Math.ceil(runs.count / runRecords)).map((run) =>
    runs.read(run * runRecords, Math.min((run + 1) * runRecords, runs.count)),
  );
  const sorted = merged(readers, runs.width);
  runs.discard();
  return sorted;
}

/** Sorts each stretch of `runRecords` records in memory. */
function sortedRuns(spool: Spool, runRecords: number): Spool {
  const { width } = spool;
  const runs = new Spool(width);
  const run = new Float64Array(Math.min(runRecords, spool.count) * width);
  const reader = spool.read();
  while (runs.count < spool.count) {
    const offsets: number[] = [];
    for (let at = 0; at < run.length && reader.next(); at += width) {
      for (let field = 0; field < width; field++) run[at + field] = reader.data[reader.at + field];
      offsets.push(at);
    }
    offsets.sort((a, b) => (run[a] < run[b] ? -1 : run[a] > run[b] ? 1 : 0));
    for (const at of offsets) runs.copy(run, at);
  }
  return runs;
}

/** Merges by a tournament tree, in which the earlier run wins a tie. */
function merged(runs: readonly SpoolReader[], width: number): Spool {
  const leaves = 2 ** Math.ceil(Math.log2(runs.length));
  const times = new Float64Array(leaves).fill(Infinity);
  const winners = Int32Array.from(range(2 * leaves), (node) => Math.max(0, node - leaves));
  const advance = (run: number): void => {
    const reader = runs[run];
    times[run] = reader.next() ? reader.data[reader.at] : Infinity;
    for (let node = (leaves + run) >> 1; node > 0; node >>= 1) {
      const left = winners[2 * node];
      const right = winners[2 * node + 1];
      winners[node] = times[left] <= times[right] ? left : right;
    }
  };
  for (let node = leaves - 1; node > 0; node--) winners[node] = winners[2 * node];
  runs.forEach((_, run) => advance(run));

  const sorted = new Spool(width);
  for (let run = winners[1]; times[run] < Infinity; run = winners[1]) {
    sorted.copy(runs[run].data, runs[run].at);
    advance(run);
  }
  return sorted;
}
