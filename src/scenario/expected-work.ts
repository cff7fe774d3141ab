/* Estimates how much a run will have to do, so that a slip of a unit is caught before it starts. */
import type { InputError } from '../core/errors.js';
import { DAY, formatFixed } from '../core/units.js';
import type { Experiment, Instance, Policy } from '../simulation/experiment.js';
import { MAX_OPEN_REQUESTS } from '../simulation/requests/open-requests.js';
import { meanUsers } from '../workload/population.js';
import { SCENARIO_LIMITS } from './limits.js';
import type { LoadContext } from './load-context.js';
import { builtInModelOf } from './mobility.js';
import type { Scope } from './scope.js';

/** One bit is kept for each node and content. */
export function checkPairs({ scope, network, requestTrace }: LoadContext, contents: number): void {
  const nodes = network.nodes.length;
  if (nodes * contents <= SCENARIO_LIMITS.pairs) return;
  const remedy = requestTrace ? '`sample` the trace' : 'fewer contents';
  throw scope
    .in(requestTrace ? 'requests' : 'contents')
    .error(
      `${formatFixed(nodes)} nodes times ${formatFixed(contents)} contents exceed the limit of ` +
        `${formatFixed(SCENARIO_LIMITS.pairs)}. Use fewer nodes, or ${remedy}.`,
    );
}

interface Work {
  readonly scope: Scope;
  readonly what: string;
  readonly count: number;
  /** From here on a replication takes many minutes. */
  readonly many: number;
  readonly limit: number;
}

/**
 * Warns of work that will take long.
 * @returns The error for work past a limit. It stops a simulation, but not the static model.
 */
export function checkExpectedWork(
  context: LoadContext,
  instance: Instance,
  workload: Experiment['workload'],
  policies: readonly Policy[],
): InputError | undefined {
  if (context.span.end === Infinity) return undefined;
  const all = expectedWork(context, instance, workload, policies);
  const about = ({ count, what }: Work): string =>
    `That makes about ${formatFixed(Number(count.toPrecision(2)))} ${what}`;
  const excess = all.find(({ count, limit }) => count > limit);
  if (excess) {
    return excess.scope.error(
      `${about(excess)}, and the limit is ${formatFixed(excess.limit)}. Check its unit, or shorten the run.`,
    );
  }
  for (const work of all.filter(({ count, many }) => count > many))
    work.scope.warnHere(`${about(work)}, so a simulation will take long.`);
  return undefined;
}

function expectedWork(
  context: LoadContext,
  { catalogue }: Instance,
  workload: Experiment['workload'],
  policies: readonly Policy[],
): Work[] {
  const { scope, settings, network, span, mobilityTrace } = context;
  const seconds = span.end - span.start;
  const all: Work[] = [];
  const add = (path: string, what: string, count: number, many: number, limit = Infinity): void =>
    void all.push({ scope: scope.in(...path.split('.')), what, count, many, limit });

  let requests: number;
  let userSeconds: number;
  if (workload.kind === 'synthetic') {
    const { population, rate, isPerUser, flashCrowds, driftRate, lastingContents } = workload;
    const users = mobilityTrace?.users.count ?? (population ? meanUsers(population) : 0);
    const meanRate = isPerUser ? rate * users : rate;
    const key = isPerUser ? 'requests.ratePerUser' : 'requests.rate';
    requests = meanRate * seconds;
    userSeconds = users * seconds;
    add(key, 'requests', requests, 1e9, SCENARIO_LIMITS.requests);
    flashCrowds.forEach(({ from, to, rate }, index) => {
      const count = rate * Math.min(to - from, seconds);
      add(`requests.flashCrowds.${index}.rate`, 'requests', count, 1e9, SCENARIO_LIMITS.requests);
      requests += count;
    });
    // Little's law, with the time of the smallest content on the fastest access hop.
    const fastest = network.nodes.reduce(
      (most, { access }) => Math.max(most, access?.bandwidth ?? 0),
      0,
    );
    const smallest = catalogue.sizes.reduce((least, size) => Math.min(least, size), Infinity);
    const open = meanRate * Math.min(seconds, (8 * smallest) / fastest);
    add(key, 'requests that are open at once', open, Infinity, MAX_OPEN_REQUESTS);
    add('requests.drift', 'trades of rank', (driftRate * lastingContents * seconds) / 2, 1e10);
  } else {
    requests = workload.trace.records;
    // A model moves each of a trace's users for at least a day after its first request.
    userSeconds = workload.users.count * Math.min(seconds, DAY);
  }

  const { mobility } = settings;
  const model = builtInModelOf(context);
  if (mobility && model) {
    const moves = userSeconds * model.stepRate(mobility, network);
    add('mobility', 'moves', moves, 1e9, SCENARIO_LIMITS.moves);
  }
  if (settings.epochs && policies.some(({ kind }) => kind === 'placement')) {
    // Epochs are skipped while users do nothing.
    const epochs = Math.min(seconds / settings.epochs.every, requests);
    add('epochs.every', 'epochs', epochs, 2e5, SCENARIO_LIMITS.epochs);
  }
  return all;
}
