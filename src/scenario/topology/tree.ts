import { range } from '../../core/arrays.js';
import type { Point } from '../../model/network.js';
import { SCENARIO_LIMITS } from '../limits.js';
import type { TierSettings, TopologySettings } from '../schema/topology.js';
import type { Scope } from '../scope.js';
import type { Draft, DraftLink, DraftNode } from './draft.js';

const DEFAULT_FAN_OUT = 2;

/** An operator's tree, listed from the roots down. They are its gateways, and its leaves its cells. */
export function draftOfTree(scope: Scope, settings: TopologySettings, spacing: number): Draft {
  scope.warnOfUnused(['nodes', 'links'], 'on a tree');
  const { tiers: given, fanOut = DEFAULT_FAN_OUT } = settings;
  if (given === undefined)
    throw scope.error('A tree needs `tiers`: their number, or a list like [{}, {fanOut: 4}].');
  const tiers = typeof given === 'number' ? range(given).map((): TierSettings => ({})) : given;
  const fanOuts = tiers.map((tier, depth) => tier.fanOut ?? (depth === 0 ? 1 : fanOut));
  const grids = gridsOf(fanOuts);
  scope.in('tiers', 0).warnOfUnused(['link'], 'on the first tier, whose link is the `backhaul`');

  // Storage that is given for some tiers is meant for those alone.
  const isByTier =
    settings.storage === undefined && tiers.some(({ storage }) => storage !== undefined);
  const nodes: DraftNode[] = [];
  const links: DraftLink[] = [];
  const { width, height } = grids[0].whole;
  let above = [{ node: -1, centre: { x: (width - 1) / 2, y: (height - 1) / 2 } }];
  tiers.forEach((tier, depth) => {
    const {
      name = defaultName(tiers.length, depth),
      storage = isByTier ? 0 : undefined,
      access,
      link,
    } = tier;
    if (nodes.length + above.length * fanOuts[depth] > SCENARIO_LIMITS.nodes)
      throw scope
        .in('tiers')
        .error(`That makes over ${SCENARIO_LIMITS.nodes} nodes. Lower \`fanOut\`.`);
    const first = nodes.length;
    above = above.flatMap((parent) =>
      range(fanOuts[depth]).map((child) => {
        const centre = grids[depth].centreOf(parent.centre, child);
        const position = { x: centre.x * spacing, y: centre.y * spacing };
        const node =
          nodes.push({ id: `${name}-${nodes.length - first + 1}`, storage, access, position }) - 1;
        if (depth > 0) links.push({ between: [parent.node, node], ...link });
        return { node, centre };
      }),
    );
  });
  if (new Set(nodes.map(({ id }) => id)).size < nodes.length)
    throw scope.in('tiers').error('Two tiers have the same `name`. Rename one.');
  const idsOf = (chosen: readonly DraftNode[]): string[] => chosen.map(({ id }) => id);
  const chosen = {
    gateways: settings.gateways ?? idsOf(nodes.slice(0, fanOuts[0])),
    cells: settings.cells ?? idsOf(nodes.slice(-above.length)),
  };
  return { source: 'generator', nodes, links, scope, settings: { ...settings, ...chosen } };
}

function defaultName(tiers: number, depth: number): string {
  if (depth === tiers - 1) return 'cell';
  if (depth === 0) return 'core';
  return tiers > 3 ? `agg${depth}` : 'agg';
}

interface Grid {
  /** In cells, of all the children of one node. */
  readonly whole: { readonly width: number; readonly height: number };
  centreOf(parent: Point, child: number): Point;
}

/** Per tier, its nodes' blocks in a grid that is about square, so that each subtree is one patch. */
function gridsOf(fanOuts: readonly number[]): Grid[] {
  let block = { width: 1, height: 1 };
  const grids = fanOuts.toReversed().map((count): Grid => {
    const { width, height } = block;
    const square = Math.min(count, Math.ceil(Math.sqrt((count * height) / width)));
    // A last row that is full leaves no hole between the patches.
    const columns = [square, square + 1, square - 1].find((n) => count % n === 0) ?? square;
    const rows = Math.ceil(count / columns);
    return {
      whole: (block = { width: columns * width, height: rows * height }),
      centreOf: ({ x, y }, child) => ({
        x: x + ((child % columns) - (columns - 1) / 2) * width,
        y: y + (Math.floor(child / columns) - (rows - 1) / 2) * height,
      }),
    };
  });
  return grids.reverse();
}
