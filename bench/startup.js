// How long the command line takes to do next to nothing.
import { bin, measureProcess, measureScenario, round, RUNS, show } from './measure.js';

const TINY = `
topology: { generate: ring, nodes: 4 }
contents: { count: 20, size: 10MB }
requests: { rate: 1/min }
duration: 1h
policies: [most-foa, lru]
`;

export default async function run() {
  const runs = 7 * RUNS;
  const bare = measureProcess(process.execPath, ['-e', '0'], { runs });
  const compare = (work, { wall, peakMB }, atMost) =>
    show(`${work} (${runs} runs)`, wall / bare.wall, 'x node -e 0', {
      atMost,
      detail: `${round(1000 * wall)} ms, bare ${round(1000 * bare.wall)} ms; ${round(peakMB)} MB`,
    });
  compare('jocad --help', measureProcess(process.execPath, [bin, '--help'], { runs }), 3);
  compare('a tiny run', await measureScenario(TINY, { runs }), 6);
}
