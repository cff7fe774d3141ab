/* The paper's claims about its case study and about the exhaustive optimum. */
import type { Topic } from '../claim.js';
import type { Evidence } from '../evidence.js';
import { above, difference, highest, total, worstOf, type Sample } from '../samples.js';

function distinct({ caseStudy }: Evidence, policy: string): Sample {
  return caseStudy.figure('distinctContents', policy);
}

function heldByNode({ caseStudy }: Evidence, policy: string): Sample[] {
  return caseStudy.byNode('contents', policy).map(({ sample }) => sample);
}

/** Copies beyond the first of each content. */
function duplicates(evidence: Evidence, policy: string): Sample {
  return difference(total(heldByNode(evidence, policy)), distinct(evidence, policy));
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
      measure: (evidence, { centralized }) => worstOf(heldByNode(evidence, centralized), PER_NODE),
    },
    {
      text: 'Distinct contents under centralized',
      unit: 'count',
      claimed: { least: 19 },
      measure: (evidence, { centralized }) => distinct(evidence, centralized),
    },
    {
      text: 'Distinct contents under distributed',
      unit: 'count',
      claimed: { least: 17 },
      measure: (evidence, { distributed }) => distinct(evidence, distributed),
    },
    {
      text: 'Distinct contents under locally-optimal',
      unit: 'count',
      claimed: { most: 13 },
      measure: (evidence) => distinct(evidence, 'locally-optimal'),
    },
    {
      text: 'Duplicates under centralized',
      unit: 'count',
      claimed: { most: 0 },
      measure: (evidence, { centralized }) => duplicates(evidence, centralized),
    },
    {
      text: 'Duplicates under distributed',
      unit: 'count',
      claimed: { most: 2 },
      measure: (evidence, { distributed }) => duplicates(evidence, distributed),
    },
  ],
};

/** By rising storage. */
function gaps({ optimum }: Evidence, policy: string): Sample[] {
  return optimum.xs.map((x) => above(optimum.delay(policy, x), optimum.delay('exhaustive', x)));
}

export const optimumClaims: Topic = {
  title: 'Delay against the optimum',
  claims: [
    {
      text: 'Centralized above the optimum, at worst',
      claimed: { most: 0.01 },
      measure: (evidence, { centralized }) => highest(gaps(evidence, centralized)),
    },
    {
      text: 'Distributed above the optimum, at worst',
      claimed: { most: 0.13 },
      measure: (evidence, { distributed }) => highest(gaps(evidence, distributed)),
    },
    {
      text: 'Fall of that gap from 1 to 2 GB',
      claimed: { least: 0 },
      measure: (evidence, { distributed }) => {
        const byStorage = gaps(evidence, distributed);
        return difference(byStorage[0], byStorage[byStorage.length - 1]);
      },
    },
  ],
};
