import type { Warn } from '../core/errors.js';
import { once, oncePer } from '../core/once.js';
import { streamsOf } from '../core/random.js';
import { WarningLog } from '../core/warnings.js';
import type { Demand } from '../model/demand.js';
import type { Association } from '../model/zones.js';
import { countedDemand } from '../simulation/counted-demand.js';
import type { Experiment, Instance, Policy } from '../simulation/experiment.js';
import type { Document } from './document.js';
import { checkExpectedWork } from './expected-work.js';
import type { CodeInput, Extensions } from './extensions.js';
import { instanceOf } from './instance.js';
import type { LoadContext } from './load-context.js';
import { mobilityOf } from './mobility.js';
import { outagesOf } from './outages.js';
import { policiesOf } from './policies.js';
import { hasRadio } from './radio.js';
import { warnOfUnevenSizes } from './replayed-workload.js';
import { check } from './schema/check.js';
import { scenarioSchema, type Settings } from './schema/scenario.js';
import { cellIdsOf, Scope } from './scope.js';
import { networkOf } from './storage.js';
import { spanOf, zoneOf } from './times.js';
import { resolveTopology } from './topology.js';
import { readTraces, type Memo } from './traces.js';
import { warnOfUnusedKeys } from './unused-keys.js';
import { windowOf } from './window.js';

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
  const traces = await readTraces(scope, settings, network, reading, options, options.memo);
  const span = spanOf(scope, settings, traces, zone);
  const context: LoadContext = {
    scope,
    settings,
    streams,
    extensions: options,
    code: [],
    network,
    zone,
    span,
    reading,
    ...traces,
  };

  const mobility = await mobilityOf(context);
  const outages = outagesOf(context);
  const { instance, workload } = await instanceOf(context, topology, mobility);
  const policies = await policiesOf({ ...context, network: instance.network }, instance);
  warnOfUnusedKeys(context, instance, policies);
  const excess = workload && checkExpectedWork(context, instance, workload, policies);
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
    return {
      ...instance,
      ...span,
      seed,
      zone,
      warmup,
      window: windowOf(context),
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
