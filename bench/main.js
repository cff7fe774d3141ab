// Usage: npm run bench [-- SUITE...]. Every other file here is a suite; their parts are in folders.
import { readdirSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';
import { RUNS } from './measure.js';

const suites = readdirSync(new URL('.', import.meta.url))
  .filter((file) => file.endsWith('.js') && file !== 'main.js' && file !== 'measure.js')
  .map((file) => file.slice(0, -'.js'.length));
const wanted = process.argv.length > 2 ? process.argv.slice(2) : suites;
const unknown = wanted.find((name) => !suites.includes(name));
if (unknown) {
  console.error(`No suite "${unknown}". Choose from: ${suites.join(', ')}.`);
  process.exit(2);
}

console.log(`Node ${process.version}, ${availableParallelism()} x ${cpus()[0].model}`);
console.log(`Medians of ${RUNS} runs unless a row says otherwise; BENCH_RUNS changes that.`);
for (const name of wanted) {
  console.log(`\n${name}`);
  await (await import(`./${name}.js`)).default();
}
