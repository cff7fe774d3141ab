// A city's day, once; and beside another build of jocad, whose dist/bin/jocad.js JOCAD_RELEASE names.
import { costOf, measureScenario, round, show } from './measure.js';
import { grid } from './simulation/scenarios.js';

export default async function run() {
  const size = { cells: 1000, users: 1e6, contents: 100_000, requests: 20e6, dwell: '1h' };
  const scenario = grid({
    ...size,
    epochs: { every: '1d', at: '03:00' },
    policies: ['distributed'],
  });
  const { wall, cpu, peakMB, stdout } = await measureScenario(scenario, { runs: 1 });
  const [{ requests, moves, epochs }] = JSON.parse(stdout).policies;
  const detail = `CPU ${round(cpu)} s; ${round(requests.mean / 1e6)}M requests, ${round(moves.mean / 1e6)}M moves, ${epochs.length} epoch`;
  show('1,000 cells, 1M users, 100,000 contents (one run)', wall, 's', { atMost: 60, detail });
  show('its peak memory', peakMB, 'MB', { atMost: 4000 });

  const program = process.env.JOCAD_RELEASE;
  if (!program) return;
  const release = await measureScenario(scenario, { runs: 1, program });
  show('beside the release', cpu / release.cpu, "x the release's CPU", {
    atMost: 0.6,
    detail: costOf(release),
  });
}
