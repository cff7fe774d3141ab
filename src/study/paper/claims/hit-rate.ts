/* The paper's claims about hit rates, by counting requests and by its own formulas. */
import type { Claim, Topic } from '../claim.js';
import type { Evidence } from '../evidence.js';
import { AXES, BASELINES, type Axis } from '../results.js';
import { average, below, difference, highest, lowest, quotient, type Sample } from '../samples.js';
import { stocked, TEN_GB } from './delay.js';

type HitRate = (evidence: Evidence, axis: Axis, policy: string, x: number) => Sample;

const byCount: HitRate = (evidence, axis, policy, x) =>
  evidence.hitsAlong(axis).figure('hitRate', policy, x);
const byFormula: HitRate = (evidence, axis, policy, x) => evidence.formulaHitRate(axis, policy, x);

/** Each of `policies` against each of `others`, at every point of the three experiments. */
function compared(
  evidence: Evidence,
  hitRate: HitRate,
  compare: typeof quotient,
  policies: readonly string[],
  others: readonly string[],
): Sample[] {
  return AXES.flatMap((axis) =>
    stocked(evidence.hitsAlong(axis)).flatMap((x) => {
      const of = (policy: string): Sample => hitRate(evidence, axis, policy, x);
      return policies.flatMap((policy) => others.map((other) => compare(of(policy), of(other))));
    }),
  );
}

function multiple(text: string, least: number, hitRate: HitRate, pick: typeof highest): Claim {
  return {
    text,
    unit: 'factor',
    claimed: { least },
    measure: (evidence, both) =>
      pick(compared(evidence, hitRate, quotient, Object.values(both), BASELINES)),
  };
}

export const hitRateClaims: Topic = {
  title: 'Hit rate',
  claims: [
    multiple('Solutions over baselines at best, by count', 4, byCount, highest),
    multiple('Solutions over baselines at best, by formula', 4, byFormula, highest),
    multiple('Solutions over baselines on average, by count', 3, byCount, average),
    multiple('Solutions over baselines on average, by formula', 3, byFormula, average),
    ...(
      [
        ['count', byCount],
        ['formula', byFormula],
      ] as const
    ).flatMap(([way, hitRate]): Claim[] => [
      {
        text: `Lead of centralized at worst, by ${way}`,
        claimed: { least: 0 },
        measure: (evidence, { centralized, distributed }) =>
          lowest(
            compared(evidence, hitRate, difference, [centralized], [...BASELINES, distributed]),
          ),
      },
      {
        text: `Other baselines' lead on greedy at worst, by ${way}`,
        claimed: { least: 0 },
        measure: (evidence) =>
          lowest(compared(evidence, hitRate, difference, BASELINES.slice(1), ['greedy'])),
      },
    ]),
    {
      text: 'Backhaul bytes below the baselines at 10 GB',
      claimed: { least: 0 },
      measure: (evidence, { centralized }) => {
        const bytes = (policy: string): Sample =>
          evidence.hitsAlong('storage').figure('backhaulBytes', policy, TEN_GB);
        return lowest(BASELINES.map((baseline) => below(bytes(centralized), bytes(baseline))));
      },
    },
  ],
};
