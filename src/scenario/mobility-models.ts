import type { Bounds } from '../core/distributions.js';
import { DAY, HOUR, MINUTE } from '../core/units.js';
import { boxAround, type Area } from '../mobility/area.js';
import { commuters } from '../mobility/commuters.js';
import { gaussMarkov } from '../mobility/gauss-markov.js';
import type { MobilityModel } from '../mobility/itinerary.js';
import { manhattan } from '../mobility/manhattan.js';
import { markov } from '../mobility/markov.js';
import { randomWaypoint } from '../mobility/random-waypoint.js';
import { still } from '../mobility/still.js';
import type { TerrainOptions } from '../mobility/terrain.js';
import type { Network } from '../model/network.js';
import { distributionOf } from './distribution.js';
import type { MobilitySettings } from './schema/scenario.js';
import type { Scope } from './scope.js';

export interface ModelEntry {
  /** The keys of `mobility` that it reads. */
  readonly keys: readonly (keyof MobilitySettings)[];
  /** Whether it starts users anywhere, whatever home they are given. */
  readonly ignoresHomes?: true;
  /** About how often a user changes cell or course, per second. */
  stepRate(settings: MobilitySettings, network: Network): number;
  build(settings: MobilitySettings, scope: Scope, network: Network): MobilityModel;
}

const WALKING = { min: 1.4, max: 1.4 };
const DRIVING = { min: 8, max: 8 };
const DEFAULT_DWELL = 10 * MINUTE;
const DEFAULT_STEP = 30;
const DEFAULT_BLOCK = 200;
const TERRAIN_KEYS = ['speed', 'hysteresis', 'area'] as const;

/** The mobility models, by their names in a scenario. */
export const mobilityModels: Readonly<Record<string, ModelEntry>> = {
  still: {
    keys: ['area'],
    ignoresHomes: true,
    stepRate: () => 0,
    build: (settings, scope) => still(terrainOf(settings, scope)),
  },
  markov: {
    keys: ['dwell', 'returnHome', 'transitions'],
    stepRate: ({ dwell = DEFAULT_DWELL }) => 1 / distributionOf(dwell).mean,
    build: ({ dwell = DEFAULT_DWELL, returnHome = 0, transitions = {} }, scope, network) =>
      markov({
        dwell: distributionOf(dwell),
        returnHome,
        transitions: transitionsOf(scope.in('transitions'), transitions, network),
      }),
  },
  'random-waypoint': {
    keys: [...TERRAIN_KEYS, 'pause'],
    ignoresHomes: true,
    stepRate({ speed = WALKING, pause = { min: 0 }, area }, network) {
      const { side, cells } = extentOf(network, area);
      return (1 + Math.sqrt(cells)) / (side / speed.max + pause.min);
    },
    build(settings, scope) {
      const { speed = WALKING, pause = { min: 0, max: 0 } } = settings;
      if (speed.min < speed.max / 1000) {
        throw scope
          .in('speed')
          .error('With trips at almost no speed, users slow down for ever. Raise min.');
      }
      return randomWaypoint({ ...terrainOf(settings, scope), speed, pause });
    },
  },
  'gauss-markov': {
    keys: [...TERRAIN_KEYS, 'memory', 'step'],
    ignoresHomes: true,
    stepRate: ({ speed = WALKING, step = DEFAULT_STEP, area }, network) =>
      1 / step + speed.max / cellWidth(network, area),
    build(settings, scope) {
      const { speed = WALKING, memory = 0.75, step = DEFAULT_STEP } = settings;
      return gaussMarkov({
        ...terrainOf(settings, scope),
        speed: oneSpeed(speed, scope),
        memory,
        step,
      });
    },
  },
  manhattan: {
    keys: [...TERRAIN_KEYS, 'block', 'turn'],
    ignoresHomes: true,
    stepRate: ({ speed = DRIVING, block = DEFAULT_BLOCK, area }, network) =>
      speed.max / Math.min(block, cellWidth(network, area)),
    build(settings, scope) {
      const { speed = DRIVING, block = DEFAULT_BLOCK, turn = 0.5 } = settings;
      return manhattan({ ...terrainOf(settings, scope), speed, block, turn });
    },
  },
  commuters: {
    keys: [...TERRAIN_KEYS, 'toWork', 'toHome', 'spread', 'workplaces'],
    stepRate: (_, network) => (2 * Math.sqrt(network.nodes.length)) / DAY,
    build(settings, scope, network) {
      const { speed = DRIVING, toWork = 8 * HOUR, toHome = 17 * HOUR, spread = HOUR } = settings;
      const workplaces = scope
        .in('workplaces')
        .weightsByCell(network, placedNodes(network), settings.workplaces);
      return commuters({
        ...terrainOf(settings, scope),
        speed,
        toWork,
        toHome,
        spread,
        workplaces,
      });
    },
  },
};

/** Per node, 1 if it has users and a position, and else 0. */
export function placedNodes(network: Network): Float64Array {
  return Float64Array.from(network.nodes, (node) => (node.position && node.access ? 1 : 0));
}

/** The longer side of the users' area, in metres, and the number of cells in it. */
function extentOf({ nodes }: Network, area?: Area): { side: number; cells: number } {
  const points = nodes.flatMap(({ position }) => position ?? []);
  const { west, south, east, north } = area ?? boxAround(points);
  const side = Math.max(east - west, north - south);
  return { side: side || Infinity, cells: points.length };
}

function cellWidth(network: Network, area?: Area): number {
  const { side, cells } = extentOf(network, area);
  return side / Math.sqrt(cells);
}

function terrainOf({ hysteresis = 0, area }: MobilitySettings, scope: Scope): TerrainOptions {
  if (area && (area.west >= area.east || area.south >= area.north)) {
    throw scope
      .in('area')
      .error('The area is empty. Make west less than east, and south less than north.');
  }
  return { hysteresis, area };
}

function oneSpeed({ min, max }: Bounds, scope: Scope): number {
  if (min === max) return min;
  throw scope.in('speed').error('This model varies the speed itself. Give its mean, like 1.4m/s.');
}

function transitionsOf(
  scope: Scope,
  rows: Record<string, Record<string, number>>,
  network: Network,
): Map<number, Map<number, number>> {
  const none = new Float64Array(network.nodes.length);
  return new Map(
    Object.entries(rows).map(([id, row]) => {
      const weights = [...scope.in(id).weightsByCell(network, none, row).entries()];
      return [
        scope.in(id).findCell(network, id),
        new Map(weights.filter(([, weight]) => weight > 0)),
      ];
    }),
  );
}
