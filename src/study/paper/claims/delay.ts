/* The paper's claims about delay in its three large experiments. */
import type { Claim, Topic } from '../claim.js';
import type { Curves, Evidence } from '../evidence.js';
import { AXES, BASELINES, type Axis, type Baseline, type Solutions } from '../results.js';
import { above, below, highest, lowest, type Sample } from '../samples.js';

export const TEN_GB = 10e9;

/** The paper gives these words no number. */
const CLOSE = 0.1;
const VERY_CLOSE = 0.05;
const STABLE = 0.02;

interface Comparison {
  readonly axes: readonly Axis[];
  /** By default, every point at which there is storage. */
  readonly at?: readonly number[];
  readonly baselines?: readonly Baseline[];
  readonly solution?: keyof Solutions;
  /** Among the points and baselines; by default the case that favours the paper. */
  readonly pick?: typeof highest;
}

/** A solution's delay is said to lie at least so far below that of baselines. */
function gain(text: string, least: number, comparison: Comparison): Claim {
  const { axes, at, baselines = BASELINES, solution = 'centralized', pick = highest } = comparison;
  const gainOf = (evidence: Evidence, delayAt: (axis: Axis, x: number) => Sample): Sample =>
    pick(
      axes.flatMap((axis) => {
        const curves = evidence.along(axis);
        return (at ?? stocked(curves)).flatMap((x) =>
          baselines.map((baseline) => below(delayAt(axis, x), curves.delay(baseline, x))),
        );
      }),
    );
  return {
    text,
    claimed: { least },
    measure: (evidence, solutions) =>
      gainOf(evidence, (axis, x) => evidence.along(axis).delay(solutions[solution], x)),
    ceiling: (evidence) => gainOf(evidence, (axis, x) => evidence.allLocalDelay(axis, x)),
  };
}

/** Without storage, all policies are the same. */
export function stocked({ xs }: Curves): number[] {
  return xs.filter((x) => x > 0);
}

/** A claim that needs the curves along one axis only. */
function along(
  axis: Axis,
  text: string,
  claimed: Claim['claimed'],
  measure: (curves: Curves, solutions: Solutions) => Sample,
): Claim {
  return {
    text,
    claimed,
    measure: (evidence, solutions) => measure(evidence.along(axis), solutions),
  };
}

/** Each policy's change from each point to the next. */
function steps(curves: Curves, policies: readonly string[], change: typeof above): Sample[] {
  const { xs } = curves;
  return policies.flatMap((policy) =>
    xs.slice(1).map((x, step) => change(curves.delay(policy, x), curves.delay(policy, xs[step]))),
  );
}

function allPolicies({ distributed, centralized }: Solutions): string[] {
  return [...BASELINES, distributed, centralized];
}

function distributedGap(curves: Curves, { distributed, centralized }: Solutions): Sample {
  return highest(
    curves.xs.map((x) => above(curves.delay(distributed, x), curves.delay(centralized, x))),
  );
}

/** At 10 GB; the base station's is the last. */
function nodeDelays(curves: Curves, policy: string): Sample[] {
  return curves.byNode('meanDelay', policy, TEN_GB).map(({ sample }) => sample);
}

function baseStationDelay(curves: Curves, policy: string): Sample {
  return nodeDelays(curves, policy).slice(-1)[0];
}

/** How the base station's own cell fares under `policy`, compared with each of `baselines`. */
function atBaseStation(
  curves: Curves,
  policy: string,
  change: typeof above,
  baselines: readonly Baseline[],
): Sample[] {
  return baselines.map((baseline) =>
    change(baseStationDelay(curves, policy), baseStationDelay(curves, baseline)),
  );
}

const headline: Topic = {
  title: 'Delay, in the abstract and introduction',
  claims: [
    gain('Centralized below any baseline, at best', 0.4, { axes: AXES }),
    gain('Centralized below most-foa, at best', 0.4, { axes: AXES, baselines: ['most-foa'] }),
    gain('Centralized below locally-optimal, at best', 0.25, {
      axes: AXES,
      baselines: ['locally-optimal'],
    }),
  ],
};

const GAINS_AT_TEN_GB = [
  ['locally-optimal', 0.35],
  ['guaranteed-greedy', 0.37],
  ['most-foa', 0.52],
  ['greedy', 0.66],
] as const;

const storage: Topic = {
  title: 'Delay against storage',
  claims: [
    ...GAINS_AT_TEN_GB.map(([baseline, least]) =>
      gain(`Centralized below ${baseline} at 10 GB`, least, {
        axes: ['storage'],
        at: [TEN_GB],
        baselines: [baseline],
      }),
    ),
    along('storage', 'Fall in delay per step of storage, at worst', { least: 0 }, (curves, both) =>
      lowest(steps(curves, allPolicies(both), below)),
    ),
    along('storage', 'Centralized below all others, at worst', { least: 0 }, (curves, both) =>
      lowest(
        stocked(curves).flatMap((x) =>
          [...BASELINES, both.distributed].map((other) =>
            below(curves.delay(both.centralized, x), curves.delay(other, x)),
          ),
        ),
      ),
    ),
    gain('Distributed below the baselines, at worst', 0, {
      axes: ['storage'],
      solution: 'distributed',
      pick: lowest,
    }),
    along('storage', 'Distributed above centralized, at worst', { most: 0.12 }, distributedGap),
  ],
};

const perNode: Topic = {
  title: 'Delay of each node under centralized, at 10 GB',
  claims: [
    along('storage', 'Edge nodes below the baselines, at worst', { least: 0 }, (curves, both) =>
      lowest(
        BASELINES.flatMap((baseline) => {
          const edge = nodeDelays(curves, baseline).slice(0, -1);
          const own = nodeDelays(curves, both.centralized);
          return edge.map((delay, node) => below(own[node], delay));
        }),
      ),
    ),
    along('storage', 'Base station above locally-optimal', { least: 0 }, (curves, both) =>
      lowest(atBaseStation(curves, both.centralized, above, ['locally-optimal'])),
    ),
    along('storage', 'Base station below greedy and most-foa', { least: 0 }, (curves, both) =>
      lowest(atBaseStation(curves, both.centralized, below, ['greedy', 'most-foa'])),
    ),
    along(
      'storage',
      'Base station above the other two baselines',
      { most: CLOSE },
      (curves, both) =>
        highest(
          atBaseStation(curves, both.centralized, above, ['locally-optimal', 'guaranteed-greedy']),
        ),
    ),
  ],
};

const contents: Topic = {
  title: 'Delay against contents',
  claims: [
    gain('Centralized below the baselines, at worst', 0.15, { axes: ['contents'], pick: lowest }),
    gain('Centralized below the baselines, at best', 0.55, { axes: ['contents'] }),
    along('contents', 'Rise in delay per 50 contents, at worst', { least: 0 }, (curves, both) =>
      lowest(steps(curves, allPolicies(both), above)),
    ),
    along(
      'contents',
      'Distributed above centralized, at worst',
      { most: VERY_CLOSE },
      distributedGap,
    ),
  ],
};

const nodes: Topic = {
  title: 'Delay against nodes',
  claims: [
    gain('Centralized below the baselines from 8 nodes', 0.4, {
      axes: ['nodes'],
      at: [8, 10],
      pick: lowest,
    }),
    gain('Distributed below the baselines, at best', 0.29, {
      axes: ['nodes'],
      solution: 'distributed',
    }),
    along('nodes', "Rise in baselines' delay per 2 nodes, at worst", { least: 0 }, (curves) =>
      lowest(steps(curves, BASELINES, above)),
    ),
    along('nodes', 'Fall of both solutions from 2 to 4 nodes', { least: 0 }, (curves, both) =>
      lowest(
        Object.values(both).map((policy) =>
          below(curves.delay(policy, 4), curves.delay(policy, 2)),
        ),
      ),
    ),
    along('nodes', 'Rise of distributed from 4 to 10 nodes', { least: 0 }, (curves, both) =>
      above(curves.delay(both.distributed, 10), curves.delay(both.distributed, 4)),
    ),
    along('nodes', 'Fall of centralized from 4 to 10 nodes', { least: 0 }, (curves, both) =>
      below(curves.delay(both.centralized, 10), curves.delay(both.centralized, 4)),
    ),
    along('nodes', 'Change of centralized from 8 to 10 nodes', { most: STABLE }, (curves, both) => {
      const [eight, ten] = [8, 10].map((x) => curves.delay(both.centralized, x));
      return highest([above(ten, eight), below(ten, eight)]);
    }),
    along('nodes', 'Contents that centralized caches at 10 nodes', { least: 1 }, (curves, both) =>
      curves
        .figure('distinctContents', both.centralized, 10)
        .map((count) => count / curves.sizeAt(10).contents),
    ),
  ],
};

export const delayClaims: readonly Topic[] = [headline, storage, perNode, contents, nodes];
