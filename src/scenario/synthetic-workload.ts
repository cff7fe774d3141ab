import { sum } from '../core/arrays.js';
import { formatFixed } from '../core/units.js';
import type { Demand } from '../model/demand.js';
import type { Mobility } from '../simulation/activity/activity.js';
import { firstCells } from '../simulation/activity/first-cells.js';
import type { FlashCrowd, SyntheticWorkload } from '../simulation/activity/workloads.js';
import { dailyProfiles, normalised } from '../workload/intensity.js';
import { apportion, meanUsers, type Population } from '../workload/population.js';
import type { ShotNoiseOptions } from '../workload/shot-noise.js';
import { TabulatedPopularity, ZipfPopularity, type Popularity } from '../workload/popularity.js';
import type { CatalogueBuilder } from './catalogue.js';
import { isGenerated } from './contents.js';
import { distributionOf } from './distribution.js';
import { checkPairs } from './expected-work.js';
import { homesOf, mobilityChoosesHomes } from './homes.js';
import { SCENARIO_LIMITS } from './limits.js';
import type { LoadContext } from './load-context.js';
import { namesModel } from './mobility.js';
import { traceKeys } from './schema/files.js';
import type { RequestSettings } from './schema/scenario.js';
import { instantOf } from './times.js';

const DEFAULT_ZIPF = 0.8;

/** The popularity behind a `demand` that is generated. */
export function generatedPopularity(
  context: LoadContext,
  contentCount: number,
): Popularity | undefined {
  const { demand } = context.settings;
  return isGenerated(demand)
    ? zipfPopularity(context, demand.zipf, demand.similarity ?? 0, contentCount)
    : undefined;
}

function zipfPopularity(
  context: LoadContext,
  exponent: number,
  similarity: number,
  contentCount: number,
): Popularity {
  if (contentCount === 0) {
    throw context.scope
      .in('contents')
      .error('There is nothing to request. Add contents, like {count: 200, size: 100MB}.');
  }
  return new ZipfPopularity(
    { exponent, similarity },
    context.network.nodes.length,
    contentCount,
    context.streams,
  );
}

interface Synthetic {
  readonly workload: SyntheticWorkload;
  /** Per cell, the requests per second of its residents, averaged over a day. */
  readonly cellRates: () => Float64Array;
  readonly busyHourRate: number;
}

interface WorkloadParts {
  readonly contents: CatalogueBuilder;
  /** How many of them the popularity ranges over. */
  readonly lastingContents: number;
  readonly table?: Demand;
  readonly generated?: Popularity;
  readonly mobility?: Mobility;
}

export function syntheticWorkload(
  context: LoadContext,
  requests: RequestSettings,
  parts: WorkloadParts,
): Synthetic {
  const { network, mobilityTrace } = context;
  const scope = context.scope.in('requests');
  scope.warnOfUnused([...Object.keys(traceKeys), 'sample', 'where'], 'without a trace');
  const rate = requests.rate ?? requests.ratePerUser;
  if (rate === undefined || (requests.rate !== undefined && requests.ratePerUser !== undefined)) {
    throw scope.error('Give one of `trace`, `rate` (of the whole network) and `ratePerUser`.');
  }
  const isPerUser = requests.rate === undefined;
  const population = populationOf(context);
  const users = mobilityTrace?.users.count ?? (population && meanUsers(population));
  if (users === undefined && (isPerUser || namesModel(context))) {
    throw context.scope
      .in('users')
      .error('A rate per user and a mobility model need users. Add users: {count: 100}.');
  }

  const table = requests.zipf === undefined ? parts.table : undefined;
  if (table?.total === 0)
    throw context.scope.in('demand').error('It is all 0, so no request can be drawn from it.');
  const homes = homesOf(context, table);
  const popularity = popularityOf(context, requests, table, parts);
  const { profile: named = 'flat' } = requests;
  const profile = typeof named === 'string' ? dailyProfiles[named] : named;
  const flashCrowds = flashCrowdsOf(context, requests, parts.contents);
  const workload: SyntheticWorkload = {
    kind: 'synthetic',
    population,
    homes,
    rate,
    isPerUser,
    profile,
    popularity,
    usesHomePopularity: requests.ranking === 'home',
    driftRate: requests.drift ?? 0,
    lastingContents: parts.lastingContents,
    flashCrowds,
    newContents: newContentsOf(context, requests, parts.contents),
  };
  const meanRate = isPerUser ? rate * (users as number) : rate;
  const chooser = mobilityChoosesHomes(context) ? parts.mobility : undefined;
  if (chooser)
    context.scope
      .in('users')
      .warnOfUnused(['homes'], 'because the mobility decides where users begin');
  const cellRates = (): Float64Array => {
    let residents =
      population && 'count' in population ? apportion(population.count, homes) : homes;
    if (chooser) residents = firstCells(network, chooser, context.streams('homes'));
    const total = sum(residents);
    return residents.map((weight) => (meanRate * weight) / total);
  };
  return { workload, cellRates, busyHourRate: meanRate * Math.max(...normalised(profile)) };
}

function populationOf(context: LoadContext): Population | undefined {
  const { settings, mobilityTrace } = context;
  const { start, end } = context.span;
  const scope = context.scope.in('users');
  const { count, arrivals, session } = settings.users ?? {};
  if (mobilityTrace) {
    scope.warnOfUnused(
      ['count', 'arrivals', 'session'],
      'because the mobility trace brings the users',
    );
    return undefined;
  }
  if (arrivals === undefined && session === undefined)
    return count === undefined ? undefined : { count };
  if (arrivals === undefined || session === undefined || count !== undefined) {
    throw scope.error('Give either `count`, or both `arrivals` and `session`.');
  }
  const population = { arrivalRate: arrivals, session: distributionOf(session) };
  if (
    meanUsers(population) + (end < Infinity ? arrivals * (end - start) : 0) >
    SCENARIO_LIMITS.users
  ) {
    throw scope
      .in('arrivals')
      .error(`That brings over ${SCENARIO_LIMITS.users} users. Lower it, or shorten the run.`);
  }
  return population;
}

/** Without a `zipf` of its own, a workload draws from the scenario's `demand`. */
function popularityOf(
  context: LoadContext,
  requests: RequestSettings,
  table: Demand | undefined,
  parts: WorkloadParts,
): Popularity {
  const scope = context.scope.in('requests');
  const ofDemand = table
    ? new TabulatedPopularity(table, context.network.nodes.length)
    : parts.generated;
  if (ofDemand && requests.zipf === undefined) {
    scope.warnOfUnused(
      ['similarity', ...(requests.ranking === 'global' ? ['ranking'] : [])],
      'because requests follow `demand`',
    );
    return ofDemand;
  }
  const { zipf = DEFAULT_ZIPF, ranking = 'global', similarity = 0 } = requests;
  if (ranking === 'global') scope.warnOfUnused(['similarity'], 'unless `ranking` is cell or home');
  return zipfPopularity(
    context,
    zipf,
    ranking === 'global' ? 1 : similarity,
    parts.lastingContents,
  );
}

function flashCrowdsOf(
  context: LoadContext,
  requests: RequestSettings,
  contents: CatalogueBuilder,
): FlashCrowd[] {
  const { zone, span } = context;
  return (requests.flashCrowds ?? []).map(({ at, duration, content, rate, cell }, index) => {
    const scope = context.scope.in('requests', 'flashCrowds', index);
    const from = instantOf(scope.in('at'), at, zone);
    if (from >= span.end || from + duration <= span.start)
      scope.warnHere('This has no effect, because it lies outside the run.');
    return {
      from,
      to: from + duration,
      content: scope.in('content').attempt(() => contents.refer(content)),
      rate,
      cell: cell === undefined ? undefined : scope.in('cell').findCell(context.network, cell),
    };
  });
}

function newContentsOf(
  context: LoadContext,
  requests: RequestSettings,
  contents: CatalogueBuilder,
): ShotNoiseOptions | undefined {
  const { span } = context;
  if (!requests.newContents || span.end === Infinity) return undefined;
  const scope = context.scope.in('requests', 'newContents');
  const { rate, lifespan, share } = requests.newContents;
  const first = contents.count;
  const count = Math.round(rate * (span.end - span.start + lifespan));
  if (count > SCENARIO_LIMITS.namedContents) {
    throw scope
      .in('rate')
      .error(
        `That makes ${formatFixed(count)} new contents, and the limit is ` +
          `${formatFixed(SCENARIO_LIMITS.namedContents)}. Check its unit, or shorten the run.`,
      );
  }
  checkPairs(context, first + count);
  for (let index = 1; index <= count; index++) scope.attempt(() => contents.invent(`new-${index}`));
  return { first, count, lifespan, share };
}
