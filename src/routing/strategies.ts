import { bestHolder } from './best-holder.js';
import { hash } from './hash.js';
import type { StrategyFactory } from './strategy.js';

/** The routing strategies, by their names in a policy's `delivery`. */
export const routingStrategies = {
  'neighbour-first': bestHolder('neighbour-first'),
  vertical: bestHolder('vertical'),
  fastest: bestHolder('fastest'),
  hash,
} satisfies Record<string, StrategyFactory>;

export type StrategyName = keyof typeof routingStrategies;
export const strategyNames = Object.keys(routingStrategies) as StrategyName[];
