import { join } from 'node:path';
import { NONE } from '../core/ids.js';
import { AtomicFile, csvDataLine, writeFileAtomic } from '../formats/output.js';
import { forEachPair } from '../model/demand.js';
import type { Scenario } from '../scenario/load.js';
import { topologyKeysOf } from '../scenario/topology/keys.js';
import { playUntil } from '../simulation/activity/activity.js';
import { openActivity } from '../simulation/activity/open.js';
import type { Experiment } from '../simulation/experiment.js';

interface Counts {
  requests: number;
  moves: number;
}

/**
 * Writes the first replication of a synthetic workload as traces, with its contents, its starting
 * demand and a scenario that replays them to the same delays and hit rates.
 */
export async function writeReplay(scenario: Scenario, folder: string): Promise<Counts> {
  const experiment = scenario.experiment();
  if (experiment.workload.kind !== 'synthetic') {
    throw scenario.document.fault(
      ['requests'],
      'These are a trace already. To rewrite one, use `jocad convert`.',
    );
  }
  const counts = writeTraces(experiment, folder);
  writeInstance(experiment, folder);
  const { stringify } = await import('yaml');
  const text = stringify(replayOf(scenario, counts), { aliasDuplicateObjects: false });
  writeFileAtomic(
    join(folder, 'scenario.yaml'),
    `# Replays a synthetic workload that jocad generated.\n${text}`,
  );
  return counts;
}

function table(file: string, header: readonly string[]): AtomicFile {
  const output = new AtomicFile(file);
  output.write(csvDataLine(header));
  return output;
}

function writeTraces(experiment: Experiment, folder: string): Counts {
  const { network, catalogue, mobility } = experiment;
  const requests = table(join(folder, 'requests.csv'), ['time', 'user', 'content', 'cell']);
  const moves = table(join(folder, 'mobility.csv'), ['time', 'user', 'cell']);
  const counts = { requests: 0, moves: 0 };
  const activity = openActivity(experiment, 0, {
    onMove(user, _from, to) {
      if (to === NONE || !mobility) return;
      moves.write(
        csvDataLine([activity.nextMoveTime(), activity.userName(user), network.nameOf(to)]),
      );
      counts.moves++;
    },
    onRequest({ time, user, content, cell }) {
      const name = user === NONE ? '' : activity.userName(user);
      requests.write(csvDataLine([time, name, catalogue.ids.name(content), network.nameOf(cell)]));
      counts.requests++;
    },
  });
  playUntil(activity, Infinity);
  requests.commit();
  if (counts.moves > 0) moves.commit();
  moves.discard();
  return counts;
}

function writeInstance(experiment: Experiment, folder: string): void {
  const { network, catalogue } = experiment;
  const contents = table(join(folder, 'contents.csv'), ['id', 'size']);
  catalogue.sizes.forEach((size, content) =>
    contents.write(csvDataLine([catalogue.ids.name(content), size])),
  );
  contents.commit();

  const demand = experiment.demand();
  const weights = table(join(folder, 'demand.csv'), ['cell', 'content', 'weight']);
  if (demand) {
    forEachPair(demand, (cell, content, weight) => {
      weights.write(csvDataLine([network.nameOf(cell), catalogue.ids.name(content), weight]));
    });
  }
  weights.commit();
}

function replayOf(scenario: Scenario, { moves }: Counts): object {
  const { network, catalogue, start, warmup, window, handover, handoverDelay, requestRate } =
    scenario.experiment();
  const {
    version,
    title,
    seed,
    zone,
    transfers,
    outages,
    epochs,
    policies = [],
  } = scenario.settings;
  const handovers = { handover, ...(handoverDelay > 0 && { handoverDelay }) };
  return {
    ...{ version, title, seed, zone, start, warmup, window, transfers, outages, epochs },
    contents: 'contents.csv',
    demand: 'demand.csv',
    requests: { trace: 'requests.csv' },
    mobility:
      moves > 0 ? { trace: 'mobility.csv', match: 'id', ...handovers } : outages && handovers,
    policies: policies.map((settings, index) => {
      const policy = scenario.policies[index];
      // A replay would estimate the rate that the workload knew.
      if (settings.policy === 'load-aware') return { rate: requestRate(), ...settings };
      if (policy.kind !== 'fixed' || settings.placement === undefined) return settings;
      const held = policy.placement.map((contents) =>
        contents.map((content) => catalogue.ids.name(content)),
      );
      return {
        ...settings,
        placement: Object.fromEntries(network.nodes.map(({ id }, node) => [id, held[node]])),
      };
    }),
    topology: topologyKeysOf(network),
  };
}
