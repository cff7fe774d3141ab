/* The paper's claims about delay in its three large experiments. */
import type { Claim, Topic } from '../claim.js';
import type { Curves, Measurements } from '../measurements.js';
import {
  VARIABLES,
  BASELINES,
  TEN_GB,
  type Variable,
  type Baseline,
  type Solutions,
} from '../setup.js';
import { above, below, highest, lowest, type Sample } from '../samples.js';

/** The paper gives these words no number. */
const CLOSE = 0.1;
const VERY_CLOSE = 0.05;
const STABLE = 0.02;

interface Comparison {
  readonly variables: readonly Variable[];
  /** By default, every point at which there is storage. */
  readonly at?: readonly number[];
  readonly baselines?: readonly Baseline[];
  readonly solution?: keyof Solutions;
  /** Among the points and baselines; by default the case that favours the paper. */
  readonly pick?: typeof highest;
}

/** A solution's delay is said to lie at least so far below that of baselines. */
function gainClaim(text: string, least: number, comparison: Comparison): Claim {
  const {
    variables,
    at,
    baselines = BASELINES,
    solution = 'centralized',
    pick = highest,
  } = comparison;
  const gainOf = (
    measurements: Measurements,
    delayAt: (variable: Variable, x: number) => Sample,
  ): Sample =>
    pick(
      variables.flatMap((variable) => {
        const curves = measurements.along(variable);
        return (at ?? curves.nonZeroXs).flatMap((x) =>
          baselines.map((baseline) => below(delayAt(variable, x), curves.delay(baseline, x))),
        );
      }),
    );
  return {
    text,
    claimed: { least },
    measure: (measurements, solutions) =>
      gainOf(measurements, (variable, x) =>
        measurements.along(variable).delay(solutions[solution], x),
      ),
    ceiling: (measurements) =>
      gainOf(measurements, (variable, x) => measurements.allLocalDelay(variable, x)),
  };
}

/** A claim that needs the curves along one axis only. */
function claimAlong(
  variable: Variable,
  text: string,
  claimed: Claim['claimed'],
  measure: (curves: Curves, solutions: Solutions) => Sample,
): Claim {
  return {
    text,
    claimed,
    measure: (measurements, solutions) => measure(measurements.along(variable), solutions),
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
    gainClaim('Centralized below any baseline, at best', 0.4, { variables: VARIABLES }),
    gainClaim('Centralized below most-foa, at best', 0.4, {
      variables: VARIABLES,
      baselines: ['most-foa'],
    }),
    gainClaim('Centralized below locally-optimal, at best', 0.25, {
      variables: VARIABLES,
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
      gainClaim(`Centralized below ${baseline} at 10 GB`, least, {
        variables: ['storage'],
        at: [TEN_GB],
        baselines: [baseline],
      }),
    ),
    claimAlong(
      'storage',
      'Fall in delay per step of storage, at worst',
      { least: 0 },
      (curves, solutions) => lowest(steps(curves, allPolicies(solutions), below)),
    ),
    claimAlong(
      'storage',
      'Centralized below all others, at worst',
      { least: 0 },
      (curves, solutions) =>
        lowest(
          curves.nonZeroXs.flatMap((x) =>
            [...BASELINES, solutions.distributed].map((other) =>
              below(curves.delay(solutions.centralized, x), curves.delay(other, x)),
            ),
          ),
        ),
    ),
    gainClaim('Distributed below the baselines, at worst', 0, {
      variables: ['storage'],
      solution: 'distributed',
      pick: lowest,
    }),
    claimAlong(
      'storage',
      'Distributed above centralized, at worst',
      { most: 0.12 },
      distributedGap,
    ),
  ],
};

const perNode: Topic = {
  title: 'Delay of each node under centralized, at 10 GB',
  claims: [
    claimAlong(
      'storage',
      'Edge nodes below the baselines, at worst',
      { least: 0 },
      (curves, solutions) =>
        lowest(
          BASELINES.flatMap((baseline) => {
            const edge = nodeDelays(curves, baseline).slice(0, -1);
            const own = nodeDelays(curves, solutions.centralized);
            return edge.map((delay, node) => below(own[node], delay));
          }),
        ),
    ),
    claimAlong('storage', 'Base station above locally-optimal', { least: 0 }, (curves, solutions) =>
      lowest(atBaseStation(curves, solutions.centralized, above, ['locally-optimal'])),
    ),
    claimAlong(
      'storage',
      'Base station below greedy and most-foa',
      { least: 0 },
      (curves, solutions) =>
        lowest(atBaseStation(curves, solutions.centralized, below, ['greedy', 'most-foa'])),
    ),
    claimAlong(
      'storage',
      'Base station above the other two baselines',
      { most: CLOSE },
      (curves, solutions) =>
        highest(
          atBaseStation(curves, solutions.centralized, above, [
            'locally-optimal',
            'guaranteed-greedy',
          ]),
        ),
    ),
  ],
};

const contents: Topic = {
  title: 'Delay against contents',
  claims: [
    gainClaim('Centralized below the baselines, at worst', 0.15, {
      variables: ['contents'],
      pick: lowest,
    }),
    gainClaim('Centralized below the baselines, at best', 0.55, { variables: ['contents'] }),
    claimAlong(
      'contents',
      'Rise in delay per 50 contents, at worst',
      { least: 0 },
      (curves, solutions) => lowest(steps(curves, allPolicies(solutions), above)),
    ),
    claimAlong(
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
    gainClaim('Centralized below the baselines from 8 nodes', 0.4, {
      variables: ['nodes'],
      at: [8, 10],
      pick: lowest,
    }),
    gainClaim('Distributed below the baselines, at best', 0.29, {
      variables: ['nodes'],
      solution: 'distributed',
    }),
    claimAlong('nodes', "Rise in baselines' delay per 2 nodes, at worst", { least: 0 }, (curves) =>
      lowest(steps(curves, BASELINES, above)),
    ),
    claimAlong(
      'nodes',
      'Fall of both solutions from 2 to 4 nodes',
      { least: 0 },
      (curves, solutions) =>
        lowest(
          Object.values(solutions).map((policy) =>
            below(curves.delay(policy, 4), curves.delay(policy, 2)),
          ),
        ),
    ),
    claimAlong(
      'nodes',
      'Rise of distributed from 4 to 10 nodes',
      { least: 0 },
      (curves, solutions) =>
        above(curves.delay(solutions.distributed, 10), curves.delay(solutions.distributed, 4)),
    ),
    claimAlong(
      'nodes',
      'Fall of centralized from 4 to 10 nodes',
      { least: 0 },
      (curves, solutions) =>
        below(curves.delay(solutions.centralized, 10), curves.delay(solutions.centralized, 4)),
    ),
    claimAlong(
      'nodes',
      'Change of centralized from 8 to 10 nodes',
      { most: STABLE },
      (curves, solutions) => {
        const [eight, ten] = [8, 10].map((x) => curves.delay(solutions.centralized, x));
        return highest([above(ten, eight), below(ten, eight)]);
      },
    ),
    claimAlong(
      'nodes',
      'Contents that centralized caches at 10 nodes',
      { least: 1 },
      (curves, solutions) =>
        curves
          .figure('distinctContents', solutions.centralized, 10)
          .map((count) => count / curves.sizeAt(10).contents),
    ),
  ],
};

export const delayClaims: readonly Topic[] = [headline, storage, perNode, contents, nodes];
