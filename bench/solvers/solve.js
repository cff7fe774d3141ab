// Usage: node solve.js POLICY FAMILY SHAPE_JSON. One solve in a process of its own, as JSON.
import { placementPolicies } from '../../dist/placement/policies.js';
import { meanDelayOf } from '../../test/placement/instances.js';
import { cpuSeconds } from '../measure.js';
import * as families from './families.js';

const [policy, family, shape] = process.argv.slice(2);
const problem = families[family](JSON.parse(shape));
let solution;
const solve = async () => (solution = await placementPolicies[policy].solve(problem, {}));
const seconds = await cpuSeconds(solve, 1);
console.log(
  JSON.stringify({
    seconds,
    pairs: problem.demand.places.length,
    delay: meanDelayOf(problem, solution.placement),
    uncached: meanDelayOf(problem, []),
    lowerBound: solution.lowerBound,
    work: solution.work,
  }),
);
