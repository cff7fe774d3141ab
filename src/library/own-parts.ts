/* The narrow views that a user's policies and models get, so that ours can change behind them. */
import type { Itinerary, MobilityModel as InnerModel } from '../mobility/itinerary.js';
import { forEachPair } from '../model/demand.js';
import type { Point } from '../model/network.js';
import { idleTime } from '../model/routes.js';
import type { Placement } from '../model/placement.js';
import { staticFigures } from '../model/static-model.js';
import { trafficOf } from '../model/traffic.js';
import type { Solver as InnerSolver } from '../placement/problem.js';

/** What a placement policy decides on. Nodes, their cells and contents are indexes from 0. */
export interface PlacementProblem {
  /** Storage is in bytes. */
  readonly nodes: readonly { readonly id: string; readonly storage: number }[];
  /** Bytes per content that is known so far. */
  readonly sizes: ArrayLike<number>;
  /** What the nodes hold now; absent before the first placement. */
  readonly current?: Placement;
  contentId(content: number): string;
  /** Visits every pair with demand. Weights are on any scale. */
  forEachDemand(visit: (cell: number, content: number, weight: number) => void): void;
  /** Who would serve the pair, best first, with its delay on idle links. The origin is node -1. */
  sources(cell: number, content: number): { readonly node: number; readonly delay: number }[];
  /** In the static model; 0 without demand. */
  meanDelay(placement: Placement): number;
}

/** A placement policy: per node, the contents to hold. They must fit its storage. */
export type Solver = (problem: PlacementProblem) => Placement | Promise<Placement>;

/**
 * Called once per run; returns what starts each user's itinerary. All randomness must come from
 * `random`, which is uniform on [0, 1), so that every policy sees the same moves.
 */
export type MobilityModel = (
  cells: readonly {
    readonly id: string;
    readonly position?: Point;
    readonly linked: readonly number[];
  }[],
  random: () => number,
) => (home: number, now: number) => Itinerary;

export function innerSolver(solver: Solver, contentId: (content: number) => string): InnerSolver {
  return async ({ network, delivery, sizes, demand, current }) => ({
    placement: await solver({
      nodes: network.nodes.map(({ id, storage }) => ({ id, storage })),
      sizes: sizes.slice(),
      current: current?.map((contents) => [...contents]),
      contentId,
      forEachDemand: (visit) => forEachPair(demand, visit),
      sources: (cell, content) =>
        delivery
          .ranked(cell, sizes[content])
          .map((route) => ({ node: route.source, delay: idleTime(route, sizes[content]) })),
      meanDelay: (placement) =>
        staticFigures(trafficOf(delivery, sizes, demand, placement)).meanDelay ?? 0,
    }),
  });
}

export function innerModel(model: MobilityModel): InnerModel {
  return (network, random) => {
    const cells = network.nodes.map(({ id, position }, cell) => ({
      id,
      position,
      linked: [...network.neighbours[cell]],
    }));
    const start = model(cells, random.next);
    return (home, now) => new CheckedItinerary(start(home, now), cells.length, now);
  };
}

class CheckedItinerary implements Itinerary {
  cell = 0;

  constructor(
    private readonly own: Itinerary,
    private readonly cellCount: number,
    public nextTime: number,
  ) {
    this.read();
  }

  advance(): void {
    this.own.advance();
    this.read();
  }

  private read(): void {
    const { cell, nextTime } = this.own;
    const isCell = Number.isInteger(cell) && cell >= 0 && cell < this.cellCount;
    if (!isCell || !(nextTime >= this.nextTime)) {
      throw new Error(
        `At ${this.nextTime} s a mobility model gave cell ${cell} and next time ${nextTime}.`,
      );
    }
    this.cell = cell;
    this.nextTime = nextTime;
  }
}
