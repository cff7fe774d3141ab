import { lastValueFrom } from 'rxjs';
import { loadScenario, observe } from '../../dist/index.js';
import { folderWith } from '../support.js';

/** Rates are whole megabytes per second, so that hand calculations stay simple. */
export const MB = 1e6;
export const perSecond = (megabytes) => 8 * MB * megabytes;

/** a and b are linked at 5 MB/s and to bs at 2 MB/s; the backhaul has 10 MB/s, access 1 MB/s. */
export function triangle({ storage = 10 * MB, access = perSecond(1) } = {}) {
  return {
    baseStation: 'bs',
    backhaul: perSecond(10),
    nodes: ['a', 'b', 'bs'].map((id) => ({ id, storage, access })),
    links: [
      { between: ['a', 'b'], bandwidth: perSecond(5) },
      { between: ['a', 'bs'], bandwidth: perSecond(2) },
      { between: ['b', 'bs'], bandwidth: perSecond(2) },
    ],
  };
}

export const tenMegabyteContents = ['x', 'y', 'z'].map((id) => ({ id, size: 10 * MB }));

/** Runs a scenario; gives its results, its warnings, and its requests in the order of their making. */
export async function simulate(keys, options = {}) {
  const warnings = [];
  const scenario = await loadScenario(keys, {
    ...options,
    onWarning: (text) => warnings.push(text),
  });
  const observation = observe(scenario);
  const log = [];
  observation.requests.subscribe({ next: (request) => log.push(request), error() {} });
  const results = await lastValueFrom(observation.results);
  return {
    results,
    policy: results.policies[0],
    log: log.sort((a, b) => a.time - b.time),
    warnings,
  };
}

/** `source delay` for each request, with the delay rounded to microseconds. */
export const outcomes = ({ log }) =>
  log.map(({ source, delay }) => `${source} ${+delay.toFixed(6)}`);

/**
 * No two of its rates are alike, so that a wrong link or node shows. In MB/s: the backhaul has 10,
 * bs-a 5, bs-b 2 and a-b 4; the access of a has 1, of b 2 and of bs 8. Storage is given in MB.
 */
export function uneven(storage = {}) {
  const access = { a: 1, b: 2, bs: 8 };
  return {
    baseStation: 'bs',
    backhaul: perSecond(10),
    nodes: Object.entries(access).map(([id, rate]) => ({
      id,
      storage: (storage[id] ?? 0) * MB,
      access: perSecond(rate),
    })),
    links: [
      { between: ['bs', 'a'], bandwidth: perSecond(5) },
      { between: ['bs', 'b'], bandwidth: perSecond(2) },
      { between: ['a', 'b'], bandwidth: perSecond(4) },
    ],
  };
}

/** From ids to megabytes. */
export const sized = (sizes) =>
  Object.entries(sizes).map(([id, size]) => ({ id, size: size * MB }));

/** Replays rows of `time,user,content,cell,size` and `moves` of `time,user,cell`, from time 0. */
export function replayRows(t, requests, { moves, mobility, ...keys }) {
  const padded = requests.map((row) => row + ','.repeat(5 - row.split(',').length));
  const folder = folderWith(t, {
    'requests.csv': `time,user,content,cell,size\n${padded.join('\n')}\n`,
    'moves.csv': `time,user,cell\n${moves?.join('\n')}\n`,
  });
  const scenario = {
    start: 0,
    transfers: 'dedicated',
    requests: 'requests.csv',
    mobility: moves ? { trace: 'moves.csv', match: 'id', ...mobility } : mobility,
    ...keys,
  };
  return simulate(scenario, { folder });
}
