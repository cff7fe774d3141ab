/* The paper's claims about hit rates, by counting requests and by its own formulas. */
import type { Claim, Topic } from '../claim.js';
import type { Measurements } from '../measurements.js';
import { VARIABLES, BASELINES, TEN_GB, type Variable } from '../setup.js';
import { average, below, difference, highest, lowest, quotient, type Sample } from '../samples.js';

type HitRate = (
  measurements: Measurements,
  variable: Variable,
  policy: string,
  x: number,
) => Sample;

const byCount: HitRate = (measurements, variable, policy, x) =>
  measurements.hitsAlong(variable).figure('hitRate', policy, x);
const byFormula: HitRate = (measurements, variable, policy, x) =>
  measurements.formulaHitRate(variable, policy, x);

/** Each of `policies` against each of `others`, at every point of the three experiments. */
function compared(
  measurements: Measurements,
  hitRate: HitRate,
  compare: typeof quotient,
  policies: readonly string[],
  others: readonly string[],
): Sample[] {
  return VARIABLES.flatMap((variable) =>
    measurements.hitsAlong(variable).nonZeroXs.flatMap((x) => {
      const of = (policy: string): Sample => hitRate(measurements, variable, policy, x);
      return policies.flatMap((policy) => others.map((other) => compare(of(policy), of(other))));
    }),
  );
}

function factorClaim(text: string, least: number, hitRate: HitRate, pick: typeof highest): Claim {
  return {
    text,
    unit: 'factor',
    claimed: { least },
    measure: (measurements, solutions) =>
      pick(compared(measurements, hitRate, quotient, Object.values(solutions), BASELINES)),
  };
}

export const hitRateClaims: Topic = {
  title: 'Hit rate',
  claims: [
    factorClaim('Solutions over baselines at best, by count', 4, byCount, highest),
    factorClaim('Solutions over baselines at best, by formula', 4, byFormula, highest),
    factorClaim('Solutions over baselines on average, by count', 3, byCount, average),
    factorClaim('Solutions over baselines on average, by formula', 3, byFormula, average),
    ...(
      [
        ['count', byCount],
        ['formula', byFormula],
      ] as const
    ).flatMap(([way, hitRate]): Claim[] => [
      {
        text: `Lead of centralized at worst, by ${way}`,
        claimed: { least: 0 },
        measure: (measurements, { centralized, distributed }) =>
          lowest(
            compared(measurements, hitRate, difference, [centralized], [...BASELINES, distributed]),
          ),
      },
      {
        text: `Other baselines' lead on greedy at worst, by ${way}`,
        claimed: { least: 0 },
        measure: (measurements) =>
          lowest(compared(measurements, hitRate, difference, BASELINES.slice(1), ['greedy'])),
      },
    ]),
    {
      text: 'Backhaul bytes below the baselines at 10 GB',
      claimed: { least: 0 },
      measure: (measurements, { centralized }) => {
        const bytes = (policy: string): Sample =>
          measurements.hitsAlong('storage').figure('backhaulBytes', policy, TEN_GB);
        return lowest(BASELINES.map((baseline) => below(bytes(centralized), bytes(baseline))));
      },
    },
  ],
};
