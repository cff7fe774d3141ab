import { join, relative, sep } from 'node:path';
import { NONE } from '../core/ids.js';
import { once } from '../core/once.js';
import { expandFiles } from '../formats/files.js';
import { textOf } from '../formats/manifest.js';
import { OutputFolder, type FileSet } from '../formats/output-folder.js';
import { csvDataLine, type AtomicFile } from '../formats/output.js';
import { yamlText } from '../formats/yaml.js';
import { forEachPair } from '../model/demand.js';
import type { Point } from '../model/network.js';
import type { LoadedScenario } from '../scenario/load.js';
import { topologyKeysOf } from '../scenario/topology/keys.js';
import { playUntil } from '../simulation/activity/activity.js';
import { openActivity } from '../simulation/activity/open.js';
import type { Experiment } from '../simulation/experiment.js';
import { inputFilesOf } from './input-files.js';
import { codeKeysOf, policyDataKeysOf, withPaths } from './sweep/file-keys.js';

interface Counts {
  requests: number;
  moves: number;
  /** Radio needs more than cells, where users have positions. */
  movesFile: 'mobility.csv' | 'positions.csv';
}

const SCENARIO_FILE = 'scenario.yaml';
const FIRST_LINES = {
  [SCENARIO_FILE]: '# Replays a synthetic workload that jocad generated.\n',
  'requests.csv': 'time,user,content,cell\n',
  'mobility.csv': 'time,user,cell\n',
  'positions.csv': 'time,user,x,y\n',
  'contents.csv': 'id,size\n',
  'demand.csv': 'cell,content,weight\n',
};
type ReplayFile = keyof typeof FIRST_LINES;
const REPLAY_FILES = Object.keys(FIRST_LINES) as ReplayFile[];

/** Gives the file with its first line written. */
type Open = (name: ReplayFile) => AtomicFile;

const REPLAY_SET: FileSet = {
  name: 'replay',
  recognise(folder) {
    const scenario = textOf(join(folder, SCENARIO_FILE));
    if (!scenario.startsWith(FIRST_LINES[SCENARIO_FILE])) return [];
    return REPLAY_FILES.filter(
      (name) =>
        (name === SCENARIO_FILE || scenario.includes(`: ${name}\n`)) &&
        textOf(join(folder, name), FIRST_LINES[name].length) === FIRST_LINES[name],
    );
  },
};

/**
 * Writes the first replication of a synthetic workload as traces, with its contents, its starting
 * demand and a scenario that replays them to the same delays and hit rates.
 */
export function writeReplay(scenario: LoadedScenario, path: string): Counts {
  const experiment = scenario.experiment();
  if (experiment.workload.kind !== 'synthetic') {
    throw scenario.document.error(
      ['requests'],
      'These are a trace already. To rewrite one, use `jocad convert`.',
    );
  }
  const folder = new OutputFolder(path, inputFilesOf(scenario));
  const names = REPLAY_FILES.filter((name) =>
    name === 'positions.csv' ? experiment.hasRadio : name !== 'mobility.csv' || experiment.mobility,
  );
  folder.check(REPLAY_SET, names);
  return folder.replace(REPLAY_SET, (create) => {
    const open: Open = (name) => {
      const file = create(name);
      file.write(FIRST_LINES[name]);
      return file;
    };
    const counts = writeTraces(experiment, open);
    writeInstance(experiment, open);
    open(SCENARIO_FILE).write(yamlText(replayOf(withCodeFrom(path, scenario), counts)));
    return counts;
  });
}

function writeTraces(experiment: Experiment, open: Open): Counts {
  const { network, catalogue, mobility } = experiment;
  const requests = open('requests.csv');
  const counts: Counts = { requests: 0, moves: 0, movesFile: 'mobility.csv' };
  const moves = once(() => open(counts.movesFile));
  /** The users who have a position and have not left. */
  const tracked = new Set<number>();
  const writePosition = (user: number, time: number): void => {
    const { x, y } = activity.locator?.motionOf({ user, mover: user }, NONE, time) as Point;
    counts.movesFile = 'positions.csv';
    moves().write(csvDataLine([time, activity.userName(user), x, y]));
    counts.moves++;
  };
  const activity = openActivity(experiment, 0, {
    onCourse(user) {
      tracked.add(user);
      writePosition(user, activity.nextMoveTime());
    },
    onMove(user, _from, to) {
      if (to === NONE && tracked.delete(user)) writePosition(user, activity.nextMoveTime());
      if (to === NONE || !mobility || tracked.has(user)) return;
      moves().write(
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
  for (const user of tracked) writePosition(user, experiment.end);
  return counts;
}

function writeInstance(experiment: Experiment, open: Open): void {
  const { network, catalogue } = experiment;
  const contents = open('contents.csv');
  catalogue.sizes.forEach((size, content) =>
    contents.write(csvDataLine([catalogue.ids.name(content), size])),
  );

  const demand = experiment.demand();
  const weights = open('demand.csv');
  if (demand) {
    forEachPair(demand, (cell, content, weight) => {
      weights.write(csvDataLine([network.nameOf(cell), catalogue.ids.name(content), weight]));
    });
  }
}

/** Users' code stays where it is, so the paths to it must start from the replay's folder. */
function withCodeFrom(folder: string, scenario: LoadedScenario): LoadedScenario {
  let { settings } = scenario;
  for (const { at, patterns } of [...codeKeysOf(settings), ...policyDataKeysOf(settings)]) {
    const files = expandFiles(patterns, scenario.document.folder);
    const paths = files.map((file) => relative(folder, file).replaceAll(sep, '/'));
    settings = withPaths(settings, at, paths);
  }
  return { ...scenario, settings };
}

function replayOf(scenario: LoadedScenario, { moves, movesFile }: Counts): object {
  const { network, catalogue, start, warmup, window, handover, handoverDelay, requestRate } =
    scenario.experiment();
  const { horizon, listedContents, upcomingContents } = scenario.experiment();
  const {
    version,
    title,
    seed,
    zone,
    transfers,
    roundTrip,
    outages,
    epochs,
    policies = [],
  } = scenario.settings;
  const hysteresis =
    movesFile === 'positions.csv' ? scenario.settings.mobility?.hysteresis : undefined;
  const handovers = { handover, ...(handoverDelay > 0 && { handoverDelay }) };
  return {
    ...{ version, title, seed, zone, start, warmup, window, transfers, roundTrip, outages, epochs },
    duration: horizon - start,
    contents:
      upcomingContents > 0 ? { file: 'contents.csv', known: listedContents } : 'contents.csv',
    demand: 'demand.csv',
    requests: { trace: 'requests.csv' },
    mobility:
      moves > 0
        ? { trace: movesFile, match: 'id', hysteresis, ...handovers }
        : outages && handovers,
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
