import { lastValueFrom } from 'rxjs';
import { loadScenario, observe } from '../../dist/index.js';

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
