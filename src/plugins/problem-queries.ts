import type { Placement } from '../model/placement.js';
import { idleTime } from '../model/routes.js';
import { staticFigures } from '../model/static-model.js';
import { trafficOf } from '../model/traffic.js';
import type { Problem } from '../placement/problem.js';
import type { Source } from './api.js';

/** What users' solvers can ask of the static model. */
export function queriesOf({ network, delivery, sizes, demand }: Problem): {
  sources: (cell: number, content: number) => Source[];
  meanDelay: (placement: Placement) => number;
} {
  return {
    sources(cell, content) {
      if (!network.nodes[cell] || !sizes[content])
        throw new RangeError(`There is no pair of cell ${cell} and content ${content}.`);
      return delivery
        .ranked(cell, sizes[content])
        .map((route) => ({ node: route.source, delay: idleTime(route, sizes[content]) }));
    },
    meanDelay: (placement) =>
      staticFigures(trafficOf(delivery, sizes, demand, placement)).meanDelay ?? 0,
  };
}
