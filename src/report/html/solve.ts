import { counted } from '../../core/units.js';
import type { SolveResults } from '../../study/solve-results.js';
import { placementGrids } from '../charts/placement.js';
import { policyBars, sourceBars } from '../charts/policies.js';
import { policyStyles, type PolicyStyles } from '../charts/styles.js';
import { deliveryText } from '../delivery-text.js';
import { markup, type Fragment } from '../markup.js';
import { measures, DisplayUnit } from '../measures.js';
import { collapsible, lead, note, scenarioSection, warningsOf } from './blocks.js';
import type { Report, Section } from './page.js';
import { nodeSections, policyColumn, policyLabels, lowestDelaySentence } from './policies.js';
import { figureColumns, numberColumn, table, textColumn } from './table.js';

export function solveReport(results: SolveResults): Report {
  const { policies, network, title, jocad, seed } = results;
  const styles = policyStyles(policies.map(({ name }) => name));
  const hasDemand = policies.some(({ meanDelay }) => meanDelay !== null);
  return {
    kind: 'Placement in the static model',
    title,
    jocad,
    facts: [
      counted(network.nodes.length, 'node'),
      counted(policies.length, 'policy', 'policies'),
      `seed ${seed}`,
    ],
    sections: [
      answerSection(results, styles, hasDemand),
      ...(hasDemand ? nodeSections(policies, styles) : []),
      placementSection(results, styles),
      scenarioSection(results.scenario),
    ],
  };
}

function answerSection(results: SolveResults, styles: PolicyStyles, hasDemand: boolean): Section {
  const { policies } = results;
  const hasBounds = policies.some(({ lowerBound }) => lowerBound !== null);
  const unit = new DisplayUnit(
    'delay',
    policies.map(({ meanDelay }) => meanDelay),
  );
  return {
    title: 'Policies',
    blocks: [
      warningsOf('severe', policies, results),
      lead(lowestDelaySentence(policies)),
      table(policies, [
        policyColumn(styles),
        numberColumn(measures.meanDelay, (row) => row.meanDelay, { unit }),
        hasBounds &&
          numberColumn({ label: 'Lower bound', kind: 'delay' }, (row) => row.lowerBound, { unit }),
        hasBounds && numberColumn({ label: 'Gap', kind: 'fineShare' }, (row) => row.gap),
        ...figureColumns('localHitRate', 'globalHitRate', 'backhaulShare'),
        numberColumn({ label: 'Distinct contents', kind: 'count' }, (row) => row.distinctContents),
        textColumn('Delivery', deliveryText),
      ]),
      note([
        'In the static model every request finds its route idle.',
        hasBounds &&
          ' The gap is how far a delay lies above the best proven bound for the same delivery rule.',
      ]),
      warningsOf('mild', policies, results),
      hasDemand && [policyBars(policies, 'meanDelay', styles), sourceBars(policies)],
    ],
  };
}

/** Over all the nodes of one policy. */
const MAX_NAMED_CONTENTS = 2000;

function placementSection({ policies, network }: SolveResults, styles: PolicyStyles): Section {
  const labelOf = policyLabels(styles);
  const perNode = Math.max(3, Math.min(100, Math.floor(MAX_NAMED_CONTENTS / network.nodes.length)));
  const named = (ids: readonly string[]): Fragment => [
    ids.slice(0, perNode).map((id) => markup`<code>${id}</code> `),
    ids.length > perNode && `and ${counted(ids.length - perNode, 'other')}`,
  ];
  const tables = policies.map(({ name, nodes, placement }) =>
    collapsible(
      [labelOf(name), ', as a table'],
      table(
        nodes.map((node, index) => ({ ...node, storage: network.nodes[index].storage })),
        [
          textColumn('Node', ({ id }) => id),
          numberColumn({ label: 'Used', kind: 'size' }, ({ usedBytes }) => usedBytes),
          numberColumn({ label: 'Storage', kind: 'size' }, ({ storage }) => storage),
          numberColumn({ label: 'Contents', kind: 'count' }, ({ contents }) => contents),
          numberColumn(
            { label: '1 GB more would save', kind: 'delay' },
            (row) => row.savingPerGigabyte,
          ),
          textColumn('Held', ({ id }) => named(placement[id])),
        ],
      ),
    ),
  );
  return { title: 'Who holds what', blocks: [placementGrids(policies, styles), ...tables] };
}
