import type { Policy } from '../simulation/experiment.js';
import type { LoadContext } from './load-context.js';
import { movesByPosition } from './mobility.js';

/** Whether a run needs to know where in its cell a user is. */
export function hasRadio(context: LoadContext, policies: readonly Policy[]): boolean {
  const { nodes, baseStation } = context.network;
  const canBeOutOfRange =
    baseStation === undefined && movesByPosition(context) && nodes.some(({ range }) => range);
  return (
    canBeOutOfRange ||
    nodes.some(({ access }) => access?.rings) ||
    policies.some(({ association }) => association === 'holder')
  );
}
