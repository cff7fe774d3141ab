import { Document } from '../dist/scenario/document.js';
import { loadScenario } from '../dist/scenario/load.js';
import { playUntil } from '../dist/simulation/activity/activity.js';
import { openActivity } from '../dist/simulation/activity/open.js';

/** What a scenario's users do, without simulating the network. Cells and contents are indexes. */
export async function activityOf(keys, folder = '.') {
  const data = {
    topology: { generate: 'mesh', nodes: 4 },
    contents: { count: 20, size: '1MB' },
    requests: { rate: '1/d' },
    ...keys,
  };
  const scenario = await loadScenario(new Document(data, folder), { warn() {} });
  const experiment = scenario.experiment();
  const moves = [];
  const requests = [];
  const activity = openActivity(experiment, 0, {
    onMove: (user, from, to) => moves.push({ time: activity.nextMoveTime(), user, from, to }),
    onRequest: (request) => requests.push({ ...request }),
  });
  playUntil(activity, Infinity);
  return { moves, requests, experiment };
}

/** The cells of the users who are there at `time`. */
export function cellsAt(moves, time) {
  const cells = new Map(
    moves.filter((move) => move.time <= time).map(({ user, to }) => [user, to]),
  );
  return [...cells.values()].filter((cell) => cell >= 0);
}
