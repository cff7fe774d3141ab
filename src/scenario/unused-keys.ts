import { NONE } from '../core/ids.js';
import { counted, formatShare, formatSize } from '../core/units.js';
import type { Instance, Policy } from '../simulation/experiment.js';
import type { RequestTrace } from '../workload/request-trace.js';
import { warnOfUnusedEpochKeys } from './epoch-options.js';
import type { LoadContext } from './load-context.js';
import { movesByPosition } from './mobility.js';

/** Warns of the keys that another part of the scenario leaves without effect. */
export function warnOfUnusedKeys(
  context: LoadContext,
  instance: Instance,
  policies: readonly Policy[],
): void {
  const { scope, settings, requestTrace } = context;
  if (settings.precision === undefined)
    scope.warnOfUnused(['maxReplications'], 'without `precision`');

  const solving = policies.filter((policy) => policy.kind === 'placement');
  if (policies.length > 0 && solving.length === 0) {
    scope.warnOfUnused(['epochs'], 'because no policy solves for a placement');
  }
  warnOfUnusedEpochKeys(context, instance, solving);
  if (requestTrace && policies.length > 0 && policies.every(({ kind }) => kind === 'reactive')) {
    scope.warnOfUnused(['demand'], 'on reactive caches');
  }

  if (requestTrace && scope.in('users').has('homes') && namesEveryCell(requestTrace))
    scope.in('users').warnOfUnused(['homes'], 'because every request names its cell');
  if (instance.network.nodes.length === 1) {
    const entries = policies.map((_, index) => scope.in('policies', index));
    for (const entry of [scope.in('epochs'), ...entries])
      entry.warnOfUnused(['shrink', 'admitRelayed'], 'on a single node');
  }
  warnOfSmallStorage(context, instance);
  warnOfUnusedNodeKeys(context, policies);
}

/** One warning stands for all the nodes. */
function warnOfUnusedNodeKeys(context: LoadContext, policies: readonly Policy[]): void {
  const { scope, settings, network } = context;
  const { nodes } = settings.topology;
  const topology = scope.in('topology');
  const places = [
    topology,
    ...(Array.isArray(nodes) ? nodes.map((_, node) => topology.in('nodes', node)) : []),
  ];
  if (settings.transfers === 'dedicated') {
    const cell = places.map((place) => place.in('access')).find((access) => access.has('capacity'));
    cell?.warnOfUnused(['capacity'], 'on a simulation with dedicated transfers');
  }
  const ringed = places.filter((place) => place.in('access').has('rates'));
  if (!network.nodes.some(({ access, position }) => access?.rings && position)) {
    ringed
      .at(0)
      ?.in('access', 'rates')
      .warnHere('No such node has a `position`, so all users get the last rate.');
  }
  ringed
    .find((place) => place.has('range'))
    ?.warnOfUnused(['range'], 'beside `rates`, whose last ring is the range');
  ringed
    .map((place) => place.in('access'))
    .find((access) => access.has('capacity'))
    ?.warnOfUnused(['capacity'], 'beside `rates`, where downloads share airtime');
  if (!movesByPosition(context) && !policies.some(({ association }) => association === 'holder')) {
    places
      .find((place) => place.has('range'))
      ?.warnOfUnused(['range'], 'unless users move by position');
  }
}

function namesEveryCell(trace: RequestTrace): boolean {
  for (const cursor = trace.open(); cursor.next();) if (cursor.cell === NONE) return false;
  return true;
}

/** A storage that few contents fit is most often a number of contents, read as bytes. */
function warnOfSmallStorage(
  { scope }: LoadContext,
  { network, catalogue: { sizes } }: Instance,
): void {
  const caches = network.nodes.filter(({ storage }) => storage > 0);
  const least = caches.reduce((least, { storage }) => Math.min(least, storage), Infinity);
  const share = sizes.reduce((count, size) => count + +(size > least), 0) / sizes.length;
  if (!(share > 0.5)) return;
  const nodes = caches.filter(({ storage }) => storage === least);
  const where = nodes.length === 1 ? `node ${nodes[0].id}` : counted(nodes.length, 'node');
  const what = share === 1 ? 'every content' : `${formatShare(share, 0)} of the contents`;
  const remedy =
    least < 1e6
      ? ' A bare number is bytes, not contents: write it like 10GB, 5% or 100 contents.'
      : '';
  scope
    .in('topology', 'storage')
    .warnHere(
      `The storage of ${where} is ${formatSize(least)}, which is too small for ${what}.${remedy}`,
    );
}
