import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { bin, costOf, inScratchFolder, measureProcess, show } from './measure.js';
import { writeTrace } from './readers/traces.js';

const script = fileURLToPath(new URL('readers/read.js', import.meta.url));
const read = (reader, file) => measureProcess(process.execPath, [script, reader, file]);

/** Why the readers work on bytes: a fast CSV library and a Map do less, and take longer. */
function besideLibrary(folder) {
  const [csv, oracle] = [join(folder, 'trace.csv'), join(folder, 'trace.bin')];
  writeTrace({ requests: 10e6, contents: 1e6, csv, oracle });
  const [text, binary, library] = [read('jocad', csv), read('jocad', oracle), read('udsv', csv)];
  if (text.stdout !== library.stdout || binary.stdout !== library.stdout)
    throw new Error('The readers disagree.');
  show('CSV, 10M requests, 1M contents: read, check, replay', 10 / text.cpu, 'M requests/s', {
    detail: costOf(text),
  });
  show('The same as oracleGeneral', 10 / binary.cpu, 'M requests/s', { detail: costOf(binary) });
  show('CSV beside uDSV and a Map', library.cpu / text.cpu, 'x as fast', {
    atLeast: 1,
    detail: `uDSV: ${costOf(library)}`,
  });
}

function memoryOverLength(folder) {
  const [csv, scenario] = [join(folder, 'trace.csv'), join(folder, 'scenario.json')];
  const topology = { backhaul: '10Gbps', nodes: [{ id: 'bs', storage: '1GB', access: '1Gbps' }] };
  writeFileSync(
    scenario,
    JSON.stringify({ version: 1, topology, requests: { trace: csv }, policies: ['fifo'] }),
  );
  const [short, long] = [5e6, 50e6].map((requests) => {
    writeTrace({ requests, contents: 100_000, csv });
    return measureProcess(process.execPath, [bin, 'run', scenario, '--json'], { runs: 1 });
  });
  show('Peak memory of a whole run, 50M over 5M requests', long.peakMB / short.peakMB, 'x', {
    atMost: 1.25,
    detail: `one run each: ${costOf(short)}; ${costOf(long)}`,
  });
}

export default async function run() {
  await inScratchFolder((folder) => {
    besideLibrary(folder);
    memoryOverLength(folder);
  });
}
