/* The paper's claims about its case study and about the exhaustive optimum. */
import type { Topic } from '../claim.js';
import type { Measurements } from '../measurements.js';
import { above, difference, highest, total, worstOf, type Sample } from '../samples.js';

function distinct({ caseStudy }: Measurements, policy: string): Sample {
  return caseStudy.figure('distinctContents', policy);
}

function heldByNode({ caseStudy }: Measurements, policy: string): Sample[] {
  return caseStudy.byNode('contents', policy).map(({ sample }) => sample);
}

/** Copies beyond the first of each content. */
function duplicates(measurements: Measurements, policy: string): Sample {
  return difference(total(heldByNode(measurements, policy)), distinct(measurements, policy));
}

/** Claimed of every node, the base station too. */
const PER_NODE = { least: 4, most: 7 };

export const caseStudyClaims: Topic = {
  title: 'Case study',
  claims: [
    {
      text: 'Contents per node under centralized, at worst',
      unit: 'count',
      claimed: PER_NODE,
      measure: (measurements, { centralized }) =>
        worstOf(heldByNode(measurements, centralized), PER_NODE),
    },
    {
      text: 'Distinct contents under centralized',
      unit: 'count',
      claimed: { least: 19 },
      measure: (measurements, { centralized }) => distinct(measurements, centralized),
    },
    {
      text: 'Distinct contents under distributed',
      unit: 'count',
      claimed: { least: 17 },
      measure: (measurements, { distributed }) => distinct(measurements, distributed),
    },
    {
      text: 'Distinct contents under locally-optimal',
      unit: 'count',
      claimed: { most: 13 },
      measure: (measurements) => distinct(measurements, 'locally-optimal'),
    },
    {
      text: 'Duplicates under centralized',
      unit: 'count',
      claimed: { most: 0 },
      measure: (measurements, { centralized }) => duplicates(measurements, centralized),
    },
    {
      text: 'Duplicates under distributed',
      unit: 'count',
      claimed: { most: 2 },
      measure: (measurements, { distributed }) => duplicates(measurements, distributed),
    },
  ],
};

/** By rising storage. */
function gaps({ optimum }: Measurements, policy: string): Sample[] {
  return optimum.xs.map((x) => above(optimum.delay(policy, x), optimum.delay('exhaustive', x)));
}

export const optimumClaims: Topic = {
  title: 'Delay against the optimum',
  claims: [
    {
      text: 'Centralized above the optimum, at worst',
      claimed: { most: 0.01 },
      measure: (measurements, { centralized }) => highest(gaps(measurements, centralized)),
    },
    {
      text: 'Distributed above the optimum, at worst',
      claimed: { most: 0.13 },
      measure: (measurements, { distributed }) => highest(gaps(measurements, distributed)),
    },
    {
      text: 'Fall of that gap from 1 to 2 GB',
      claimed: { least: 0 },
      measure: (measurements, { distributed }) => {
        const byStorage = gaps(measurements, distributed);
        return difference(byStorage[0], byStorage[byStorage.length - 1]);
      },
    },
  ],
};
