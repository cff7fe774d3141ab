import type { Warn } from '../core/errors.js';
import { once, oncePer } from '../core/once.js';
import { streamsOf } from '../core/random.js';
import { formatDuration, formatShare } from '../core/units.js';
import { WarningLog } from '../core/warnings.js';
import type { Zone } from '../core/zone.js';
import type { Demand } from '../model/demand.js';
import type { Network } from '../model/network.js';
import type { Association } from '../model/zones.js';
import type { Mobility } from '../simulation/activity/activity.js';
import { countedDemand } from '../simulation/counted-demand.js';
import type { Experiment, Instance, Policy } from '../simulation/experiment.js';
import { knownContents, listContents, tabulatedDemand } from './contents.js';
import type { Document } from './document.js';
import { checkExpectedWork, checkPairs } from './expected-work.js';
import type { CodeInput, Extensions } from './extensions.js';
import { warnOfUnusedKeys } from './unused-keys.js';
import { homesOf, type LoadContext } from './load-context.js';
import { placedNodes } from './mobility-models.js';
import { mobilityOf, movesByPosition } from './mobility.js';
import { outagesOf } from './outages.js';
import { isPlacing, policiesOf } from './policies.js';
import { hasRadio } from './radio.js';
import { replayedWorkload, warnOfUnevenSizes } from './replayed-workload.js';
import { check } from './schema/check.js';
import { scenarioSchema, type Settings } from './schema/scenario.js';
import { cellIdsOf, Scope } from './scope.js';
import { networkOf, type UnsizedTopology } from './storage.js';
import { generatedPopularity, syntheticWorkload } from './synthetic-workload.js';
import { spanOf, windowOf, zoneOf, type Span } from './times.js';
import { resolveTopology } from './topology.js';
import { busyHourRate } from './trace-rate.js';
import { readTraces, type Memo } from './traces.js';
import { zoneDemandOf } from './zone-demand.js';

export interface LoadOptions extends Extensions {
  readonly warn: Warn;
  readonly memo?: Memo;
}

/** A checked scenario with its files read. */
export interface LoadedScenario {
  readonly document: Document;
  /** Its keys in base units; they load again to the same scenario. */
  readonly settings: Settings;
  /** Every file that it refers to. */
  readonly files: readonly string[];
  readonly code: readonly CodeInput[];
  readonly instance: Instance;
  readonly policies: readonly Policy[];
  /** Those of loading it. A study adds its own to a copy. */
  readonly warnings: WarningLog;
  /** Throws an InputError if the scenario lacks what a simulation needs. */
  experiment(): Experiment;
  /** For the static model: `demand`, else the workload's expected or counted requests. */
  staticDemand(association?: Association): Demand;
}

export async function loadScenario(
  document: Document,
  options: LoadOptions,
): Promise<LoadedScenario> {
  const warnings = new WarningLog(document.folder, options.warn);
  for (const message of document.warnings) warnings.keep(message);
  const scope = new Scope(document, warnings.warn, []);
  const settings = check(document, scenarioSchema);
  const zone = zoneOf(scope, settings);
  // No replication has the number -1, so the instance's draws are apart from every run's.
  const streams = streamsOf(settings.seed, -1);
  const { topology: written, project } = await resolveTopology(
    scope.in('topology'),
    settings.topology,
    streams,
  );
  const topology = { ...written, roundTrip: settings.roundTrip };
  const network = networkOf(topology);
  const reading = {
    warn: warnings.warn,
    zone: settings.zone,
    seed: settings.seed,
    cells: cellIdsOf(network),
    project,
  };
  const traces = await readTraces(
    scope,
    settings,
    network,
    reading,
    options,
    memoFor(network, options.memo),
  );
  const context: LoadContext = {
    scope,
    settings,
    streams,
    extensions: options,
    code: [],
    network,
    reading,
    ...traces,
  };

  const span = spanOf(context, zone);
  const mobility = await mobilityOf(context);
  const outages = outagesOf(context, zone, span);
  const { instance, workload } = await instanceOf(context, topology, zone, span, mobility);
  const policies = await policiesOf({ ...context, network: instance.network }, instance);
  warnOfUnusedKeys(context, instance, policies);
  const excess = workload && checkExpectedWork(context, span, instance, workload, policies);
  if (
    workload?.kind === 'replayed' &&
    policies.some(({ kind, policy }) => kind !== 'reactive' && policy !== 'none')
  ) {
    warnOfUnevenSizes(scope.in('requests'), workload, instance.catalogue);
  }

  const experiment = once((): Experiment => {
    if (!workload)
      throw scope
        .in('requests')
        .error('A simulation needs requests, like {trace: FILE} or {rate: 60/h}.');
    if (excess) throw excess;
    const { seed, warmup, transfers } = settings;
    const { handover = 'resume', handoverDelay = 0 } = settings.mobility ?? {};
    const window = windowOf(scope, settings, measuredSeconds(context, span));
    return {
      ...instance,
      ...span,
      seed,
      zone,
      warmup,
      window,
      workload,
      mobility,
      hasRadio: hasRadio(context, policies),
      handover,
      handoverDelay,
      transfers,
      outages,
    };
  });
  const hasRings = network.nodes.some(({ access }) => access?.rings);
  const staticDemand = oncePer((association: Association | undefined = 'nearest') => {
    if (!workload && !settings.demand)
      throw scope.in('demand').error('There is nothing to place for. Add `demand` or `requests`.');
    const zones = hasRings || association === 'holder' ? association : undefined;
    return instance.demand(zones) ?? countedDemand(experiment(), zones);
  });
  const { code } = context;
  const files = [...scope.files, ...code.flatMap((input) => input.files())];
  return {
    document,
    settings,
    files,
    code,
    instance,
    policies,
    warnings,
    experiment,
    staticDemand,
  };
}

/** A trace is checked against the nodes that have users, so it is read again if those change. */
function memoFor({ cells }: Network, memo?: Memo): Memo | undefined {
  return memo && ((key, read) => memo(`${key} ${cells.join()}`, read));
}

/** Contents, demand and workload go together, because each may name contents for the catalogue. */
async function instanceOf(
  context: LoadContext,
  topology: UnsizedTopology,
  zone: Zone,
  span: Span,
  mobility?: Mobility,
): Promise<{ instance: Instance; workload?: Experiment['workload'] }> {
  const { scope, settings, network, requestTrace } = context;
  const contents = await listContents(context);
  const table = await tabulatedDemand(context, contents);
  const lastingContents = contents.count;
  const generated = generatedPopularity(context, lastingContents);
  const defaultHomes = movesByPosition(context)
    ? placedNodes(network)
    : Float64Array.from(network.nodes, ({ access }) => (access ? 1 : 0));
  const synthetic =
    settings.requests && !requestTrace
      ? syntheticWorkload(context, settings.requests, {
          contents,
          lastingContents,
          table,
          generated,
          defaultHomes,
          mobility,
          zone,
          span,
        })
      : undefined;
  const { catalogue, contentOf } = scope.in('requests').attempt(() => contents.finish());
  checkPairs(context, catalogue.sizes.length);

  const { coverage = 1 } = generated ?? (table ? undefined : synthetic?.workload.popularity) ?? {};
  if (coverage < 1 && settings.policies?.some(({ policy }) => isPlacing(context, policy))) {
    scope.warnHere(
      `Solvers and exported files get only each cell's most popular contents, which draw ${formatShare(coverage)} ` +
        'of its requests. The figures count all requests, so a proven gap is wider than usual.',
    );
  }
  const byCell = once(() => {
    if (generated) {
      const weights = homesOf(context, defaultHomes);
      return generated.demand(weights, lastingContents);
    }
    return table ?? synthetic?.workload.popularity.demand(synthetic.cellRates(), lastingContents);
  });
  const byZone = oncePer((association: Association) => {
    const given = byCell();
    return given && zoneDemandOf(context, mobility, given, association);
  });
  const demand = (zones?: Association): Demand | undefined => (zones ? byZone(zones) : byCell());
  const requestRate = once(
    () => synthetic?.busyHourRate ?? (requestTrace && busyHourRate(requestTrace, span)),
  );
  const listedContents = knownContents(context, lastingContents, table);
  return {
    instance: {
      network: networkOf(topology, catalogue.sizes),
      catalogue,
      listedContents,
      upcomingContents: contents.count - listedContents,
      demand,
      hasDemand: generated !== undefined || (table ? table.total > 0 : synthetic !== undefined),
      requestRate,
    },
    workload: requestTrace
      ? replayedWorkload(context, requestTrace, defaultHomes, contentOf)
      : synthetic?.workload,
  };
}

function measuredSeconds(
  { scope, settings: { warmup } }: LoadContext,
  { start, end }: Span,
): number {
  if (end === Infinity)
    throw scope.in('duration').error('A synthetic workload needs one, like duration: 7d.');
  if (start > end)
    throw scope.in('start').error(`It lies after the last request, at ${end} s. Start earlier.`);
  if (start + warmup <= end) return end - start - warmup;
  throw scope
    .in('warmup')
    .error(
      `It is longer than the run's ${formatDuration(end - start)}, so nothing would be measured. Shorten it.`,
    );
}
