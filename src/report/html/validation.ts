import { extent, groups } from 'd3-array';
import { counted, formatNumber } from '../../core/units.js';
import {
  changeBy,
  effectsOfAny,
  errorOf,
  type Bottleneck,
  type Crossing,
  type Delays,
  type LoadSweep,
  type PolicyValidation,
  type ValidationResults,
} from '../../study/validation/results.js';
import { policyStyles, type PolicyStyles } from '../charts/styles.js';
import {
  EFFECT_NAMES,
  effectWaterfalls,
  loadCharts,
  MODELS,
  threeDelays,
  threeDelaysByNode,
} from '../charts/validation.js';
import { markup, type Fragment, type Markup } from '../markup.js';
import { meanOf, MISSING, formatValue, DisplayUnit, type FigureValue } from '../measures.js';
import {
  collapsible,
  intervalNote,
  lead,
  note,
  notice,
  paragraph,
  scenarioSection,
  shortList,
  strong,
  warningsOf,
} from './blocks.js';
import type { Report, Section } from './page.js';
import { policyColumn, policyLabels, lowestDelaySentence } from './policies.js';
import { numberColumn, table, textColumn, type Column } from './table.js';

export function validationReport(results: ValidationResults): Report {
  const { policies, loadSweep, replications, title, jocad, seed } = results;
  const styles = policyStyles(policies.map(({ name }) => name));
  const hasRequests = policies.some(({ simulatedDelay }) => simulatedDelay.mean !== null);
  const answer: Section = {
    title: 'Three delays',
    blocks: [
      warningsOf('severe', policies, results),
      lead(errorSentence(policies)),
      table(policies, [
        policyColumn(styles),
        ...delayColumns(policies),
        numberColumn({ label: 'Error of the static model', kind: 'share' }, errorOf),
        ...bottleneckColumns,
      ]),
      note(
        'The static model gives every request an idle route. The queueing model shares links, at the mean request rate. The bottleneck is the link with the highest offered load.',
      ),
      intervalNote(replications),
      warningsOf('mild', policies, results),
      hasRequests && [threeDelays(policies, styles)],
    ],
  };
  return {
    kind: 'Validation of the static model',
    title,
    jocad,
    facts: [
      counted(policies[0].nodes.length, 'node'),
      counted(replications, 'replication'),
      `seed ${seed}`,
    ],
    sections: [
      answer,
      ...(hasRequests ? [effectSection(policies, styles)] : []),
      ...(hasRequests && loadSweep ? [loadSection(loadSweep, styles)] : []),
      ...(hasRequests ? [nodeSection(policies, styles)] : []),
      scenarioSection(results.scenario),
    ],
  };
}

function errorSentence(policies: readonly PolicyValidation[]): Fragment {
  const [least, most] = extent(policies, errorOf);
  if (least === undefined) return lowestDelaySentence([]);
  const [near, far] = [least, most].map((error) => formatValue('share', Math.abs(error)));
  let distance = markup`between ${strong(near)} below and ${strong(far)} above`;
  if (least >= 0 || most <= 0) {
    const ends = new Set(least >= 0 ? [near, far] : [far, near]);
    distance = markup`${strong([...ends].join(' to '))} ${least >= 0 ? 'above' : 'below'}`;
  }
  return markup`The simulated mean delay lies ${distance} the static model’s.`;
}

function delayColumns(rows: readonly Delays[]): Column<Delays>[] {
  const unit = new DisplayUnit(
    'delay',
    rows.map(({ staticDelay }) => staticDelay),
  );
  return MODELS.map(({ key, name }) =>
    numberColumn({ label: name, kind: 'delay' }, (row: Delays) => row[key], {
      unit,
      missing: ({ staticDelay }) =>
        key === 'queueingDelay' && staticDelay !== null ? 'no steady state' : undefined,
    }),
  );
}

const bottleneckColumns: Column<{ readonly bottleneck: Bottleneck | null }>[] = [
  textColumn('Bottleneck', ({ bottleneck }) => bottleneck?.link ?? MISSING),
  numberColumn({ label: 'Its load', kind: 'share' }, ({ bottleneck }) => bottleneck?.load),
];

function effectSection(policies: readonly PolicyValidation[], styles: PolicyStyles): Section {
  const present = effectsOfAny(policies);
  const title = 'Effects';
  if (present.length === 0)
    return {
      title,
      blocks: [paragraph('This scenario has nothing that the static model leaves out.')],
    };
  const unit = new DisplayUnit(
    'delay',
    policies.map(({ staticDelay }) => staticDelay),
  );
  const column = (
    label: string,
    valueOf: (policy: PolicyValidation) => FigureValue,
  ): Column<PolicyValidation> =>
    numberColumn({ label, kind: 'delay' }, valueOf, {
      unit,
      of: (policy) => policy.simulatedDelay,
    });
  return {
    title,
    blocks: [
      paragraph(
        'What the static model leaves out is switched on one effect after another. Each step is the change in mean delay from the one before, so it depends on that order. The delay with all effects off need not equal the static model above, which is weighed by the requests of the full run.',
      ),
      table(policies, [
        policyColumn(styles),
        column('All effects off', (policy) => policy.idealDelay),
        ...present.map((effect) =>
          column(`+\u00a0${EFFECT_NAMES[effect]}`, (policy) => changeBy(effect, policy)),
        ),
        column('All effects on', (policy) => policy.simulatedDelay),
      ]),
      effectWaterfalls(policies, styles),
    ],
  };
}

function loadSection(sweep: LoadSweep, styles: PolicyStyles): Section {
  const labelOf = policyLabels(styles);
  const rows = sweep.points.flatMap(({ load, requestRate, policies }) =>
    policies.map((policy) => ({ ...policy, load, requestRate })),
  );
  return {
    title: 'Under load',
    blocks: [
      reversalsOf(sweep),
      overloadsOf(sweep),
      table(sweep.limits, [
        policyColumn(styles),
        textColumn('The static model is 5% off', ({ fivePercent }) => crossingText(fivePercent)),
        textColumn('It is 25% off', ({ twentyFivePercent }) => crossingText(twentyFivePercent)),
      ]),
      note(
        'A load is a multiple of the scenario’s request rate. Limits are interpolated between the loads tried.',
      ),
      loadCharts(sweep, styles),
      collapsible(
        'Every load, as a table',
        table(rows, [
          textColumn('Load', ({ load }) => times(load)),
          textColumn('Policy', ({ name }) => labelOf(name)),
          numberColumn({ label: 'Requests', kind: 'frequency' }, (row) => row.requestRate),
          ...delayColumns(rows),
          numberColumn({ label: 'Error', kind: 'share' }, ({ error }) => error),
          ...bottleneckColumns,
        ]),
      ),
    ],
  };
}

function times(load: number): string {
  return `${formatNumber(load)}×`;
}

function crossingText({ where, load, bottleneckLoad }: Crossing): Markup {
  const words = { at: 'at', below: 'already at', above: 'not up to' }[where];
  const known = meanOf(bottleneckLoad) !== null;
  return markup`${words} ${times(load)} ${known && markup`<small>(bottleneck at ${formatValue('share', bottleneckLoad)})</small>`}`;
}

function reversalsOf({ points, limits }: LoadSweep): Markup | undefined {
  if (limits.length < 2) return undefined;
  const all = points.flatMap(({ load, reversals }) => reversals.map((pair) => ({ load, ...pair })));
  if (all.length === 0)
    return paragraph(
      'At no load tried does the simulation clearly reverse the static model’s ranking.',
    );
  const pairs = groups(all, (pair) =>
    JSON.stringify([pair.betterInModel, pair.betterInSimulation]),
  );
  const items = pairs.map(([, same]) => {
    const [{ betterInModel, betterInSimulation }] = same;
    const loads = shortList(same.map(({ load }) => times(load)));
    return markup`${strong(`The ranking is reversed at ${loads}:`)} the static model prefers ${betterInModel}, but ${betterInSimulation} is faster in the simulation.`;
  });
  return notice('mild', items);
}

function overloadsOf({ points, limits }: LoadSweep): Markup {
  const items = limits.flatMap(({ name }, policy) => {
    const loads = points
      .filter(({ policies }) => policies[policy].isOverloaded)
      .map(({ load }) => times(load));
    if (loads.length === 0) return [];
    return markup`${strong(`${name} overloads a link at ${shortList(loads)}:`)} a queue grows, at least in the busiest hours.`;
  });
  return notice('mild', items);
}

function nodeSection(policies: readonly PolicyValidation[], styles: PolicyStyles): Section {
  const labelOf = policyLabels(styles);
  const tables = policies.map(({ name, nodes }) =>
    collapsible(
      [labelOf(name), ', as a table'],
      table(nodes, [
        textColumn('Node', ({ id }) => id),
        ...delayColumns(nodes),
        numberColumn({ label: 'Error', kind: 'share' }, errorOf),
      ]),
    ),
  );
  return { title: 'Nodes', blocks: [threeDelaysByNode(policies, styles), ...tables] };
}
