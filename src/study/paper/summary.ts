import { estimate } from '../../core/statistics.js';
import { checkClaims } from './claim.js';
import { delayClaims } from './claims/delay.js';
import { hitRateClaims } from './claims/hit-rate.js';
import { caseStudyClaims, optimumClaims } from './claims/small-problems.js';
import { Measurements, type Curves, type Sweeps } from './measurements.js';
import type { CurvePoint, DelayPoint, GainSplit, HitPoint, PaperResults } from './results.js';
import { VARIABLES, GRAPHS } from './setup.js';
import { below, difference, quotient } from './samples.js';

/** Everything that the report shows of the sweeps. */
export function summarise(
  sweeps: Sweeps,
): Pick<PaperResults, 'claims' | 'gains' | 'delays' | 'hits'> {
  const graphs = GRAPHS.map((graph) => new Measurements(sweeps, graph));
  const [mesh, ring] = graphs;
  return {
    claims: [
      ...checkClaims([...delayClaims, hitRateClaims, optimumClaims, caseStudyClaims], mesh),
      ...checkClaims([...delayClaims, hitRateClaims], ring),
    ],
    gains: graphs.flatMap(gainSplits),
    delays: [...delayPoints(mesh, 'optimum'), ...graphs.flatMap(delaysByVariable)],
    hits: graphs.flatMap(hitPoints),
  };
}

/** The baselines whose placement does not depend on the delivery rule. */
const RULE_INDEPENDENT = ['greedy', 'most-foa', 'locally-optimal'];

function gainSplits({ graph, sharing: curves }: Measurements): GainSplit[] {
  const centralized = curves.delay('centralized');
  return RULE_INDEPENDENT.map((baseline) => {
    const [alone, sharing] = [curves.delay(baseline), curves.delay(`${baseline}-sharing`)];
    return {
      graph,
      baseline,
      baselineDelay: estimate(alone),
      sharingDelay: estimate(sharing),
      centralizedDelay: estimate(centralized),
      fromSharing: estimate(below(sharing, alone)),
      fromPlacement: estimate(quotient(difference(sharing, centralized), alone)),
    };
  });
}

function pointsOf({ xs, policies }: Curves): CurvePoint[] {
  return xs.flatMap((x) => policies.map((policy) => ({ x, policy })));
}

function delaysByVariable(measurements: Measurements): DelayPoint[] {
  return VARIABLES.flatMap((variable) => delayPoints(measurements, variable));
}

function delayPoints(
  measurements: Measurements,
  experiment: DelayPoint['experiment'],
): DelayPoint[] {
  const curves = experiment === 'optimum' ? measurements.optimum : measurements.along(experiment);
  return pointsOf(curves).map(({ x, policy }) => ({
    ...{ experiment, graph: measurements.graph, x, policy },
    meanDelay: estimate(curves.delay(policy, x)),
    nodes: curves
      .byNode('meanDelay', policy, x)
      .map(({ id, sample }) => ({ id, meanDelay: estimate(sample) })),
  }));
}

function hitPoints(measurements: Measurements): HitPoint[] {
  return VARIABLES.flatMap((experiment) => {
    const curves = measurements.hitsAlong(experiment);
    return pointsOf(curves).map(({ x, policy }) => ({
      ...{ experiment, graph: measurements.graph, x, policy },
      localHitRate: estimate(curves.figure('localHitRate', policy, x)),
      globalHitRate: estimate(curves.figure('globalHitRate', policy, x)),
      hitRate: estimate(curves.figure('hitRate', policy, x)),
      formulaHitRate: estimate(measurements.formulaHitRate(experiment, policy, x)),
    }));
  });
}
