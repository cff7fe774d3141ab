import { extent, groups, sort } from 'd3-array';
import { counted } from '../../core/units.js';
import type { SweepResults } from '../../study/sweep-results.js';
import { policyStyles, type PolicyStyles } from '../charts/styles.js';
import { MAX_PANELS, sweepCharts } from '../charts/sweep.js';
import { advantageNotes, contendersOf } from '../fairness.js';
import { markup, type Fragment, type Markup } from '../markup.js';
import { meanOf, measureOf, formatValue, type Figure } from '../measures.js';
import { searchSentences } from '../search-text.js';
import { pointLabel, sweepView, type SweepView } from '../sweep-view.js';
import { lead, shortList, note, notice, scenarioSection, strong, warningsOf } from './blocks.js';
import type { Report, Section } from './page.js';
import {
  amongPolicies,
  conditionColumn,
  isTie,
  policyLabels,
  ranked,
  lowestDelaySentence,
} from './policies.js';
import { numberColumn, table, textColumn } from './table.js';

const FIGURES = {
  simulated: [
    'meanDelay',
    'p95Delay',
    'localHitRate',
    'globalHitRate',
    'hitRate',
    'totalBackhaulBytes',
  ],
  static: ['meanDelay', 'localHitRate', 'globalHitRate', 'hitRate', 'backhaulShare'],
} as const;

export function sweepReport(results: SweepResults): Report {
  const { title, jocad, mode, seed, search } = results;
  const view = sweepView(results);
  const { parameters } = view;
  const styles = policyStyles(view.policies);
  const has = (...names: Figure[]): Figure[] =>
    names.filter((name) => view.rows.some(({ figures }) => meanOf(figures[name])));
  const main = [search?.figure ?? 'meanDelay', ...FIGURES[mode]];
  const [first, ...others] = new Set([...main, ...has('regret')]);
  const figures = [...new Set([...main, ...has('fillBackhaulBytes', 'firstTimeMisses', 'regret')])];
  const answer: Section = {
    title: search ? 'Search' : 'Delay',
    blocks: [
      failuresOf(results),
      sweepWarnings('severe', view, results),
      ...(search ? searchSentences(results).map((text) => lead(text)) : [lead(winsSentence(view))]),
      view.rows.length > 0 &&
        sweepCharts(view, first, styles, { name: search && 'search' }).map((chart) => ({
          ...chart,
          isWide: view.panels.length === 1,
        })),
      view.rows.length > 0 && sweepNote(view, results),
      ...advantageNotes(view.rows).map((text) => note(text)),
      sweepWarnings('mild', view, results),
    ],
  };
  const groupsOfCharts = (): Section['blocks'] => {
    const charts = others.map((figure) => sweepCharts(view, figure, styles));
    return view.panels.length > 1 ? charts : [charts.flat()];
  };
  const details = (): Section[] => [
    { title: 'Other figures', blocks: groupsOfCharts() },
    ...nodeSections(view, styles),
    { title: 'All points', blocks: [sweepTable(view, figures, styles)] },
  ];
  return {
    kind: mode === 'static' ? 'Sweep in the static model' : 'Simulated sweep',
    title,
    jocad,
    facts: [
      ...parameters.map(
        ({ label, values }) =>
          `${label}: ${values.length > 1 ? `${values.length} values` : values[0].text}`,
      ),
      counted(view.policies.length, 'policy', 'policies'),
      ...(parameters.some(({ path }) => path === 'seed') ? [] : [`seed ${seed}`]),
    ],
    sections: [
      answer,
      ...(view.rows.length > 0 ? details() : []),
      scenarioSection(results.scenario),
    ],
  };
}

const MAX_NODE_CHARTS = 6;

/** A curve for each node, where a static sweep over one parameter keeps the same few nodes. */
function nodeSections(view: SweepView, styles: PolicyStyles): Section[] {
  const ids = [...new Set(view.rows.flatMap(({ nodes = [] }) => nodes.map(({ id }) => id)))];
  if (view.panels.length > 1 || ids.length < 2 || ids.length > MAX_NODE_CHARTS) return [];
  const charts = ids.flatMap((node, index) =>
    sweepCharts(view, 'meanDelay', styles, { node, name: `node-${index + 1}-mean-delay` }),
  );
  return [{ title: 'Nodes', blocks: [charts] }];
}

function failuresOf({ failures }: SweepResults): Markup {
  const items = failures.map(({ unit, message }) => markup`${strong(`${unit}:`)} ${message}`);
  const summary = `${counted(failures.length, 'unit')} failed, so some points are missing below.`;
  return notice('severe', items.length > 0 ? [strong(summary), ...items] : []);
}

function sweepWarnings(level: 'severe' | 'mild', view: SweepView, results: SweepResults): Markup {
  const sources = view.rows.map((row) => {
    const point = pointLabel(view.parameters, view.varying, row);
    return { name: point ? `${row.policy} at ${point}` : row.policy, warnings: row.warnings };
  });
  return warningsOf(level, sources, results);
}

/** At how many points each policy has the lowest mean delay. */
function winsSentence({ rows, policies }: SweepView): Fragment {
  if (rows.length === 0) return 'No point has a result.';
  const contenders = groups(rows, ({ point }) => point.join()).map(([, own]) =>
    contendersOf(own, ({ figures }) => Boolean(meanOf(figures.hitRate))),
  );
  const points = contenders.map((own) =>
    own.rows.map(({ policy, figures }) => ({ name: policy, meanDelay: figures.meanDelay })),
  );
  const kinds = [...new Set(contenders.flatMap(({ which }) => which ?? []))];
  const which = kinds.length > 1 ? 'that meet on equal terms' : kinds.at(0);
  if (points.length === 1) return lowestDelaySentence(points[0], which);
  const orders = points.map(ranked).filter((order) => order.length > 0);
  if (orders.length === 0) return lowestDelaySentence(points.flat(), which);
  if (policies.length === 1) {
    const [least, most] = extent(rows, ({ figures }) => meanOf(figures.meanDelay));
    return markup`The mean delay of ${strong(policies[0])} runs from ${formatValue('delay', least)} to ${formatValue('delay', most)}.`;
  }
  const winners = orders.flatMap((order) =>
    order.filter(({ delay }) => isTie(delay, order[0].delay)),
  );
  const winsByPolicy = sort(
    groups(winners, ({ name }) => name),
    ([, wins]) => -wins.length,
  );
  const [[, mostWins]] = winsByPolicy;
  const leaders = winsByPolicy
    .filter(([, wins]) => wins.length === mostWins.length)
    .map(([name]) => name);
  const share = mostWins.length === orders.length ? 'all' : `${mostWins.length} of`;
  const ties = winners.length > orders.length && ', ties included';
  return markup`${amongPolicies(which)}${strong(shortList(leaders))} ${leaders.length > 1 ? 'each have' : 'has'} the lowest mean delay at ${share} ${counted(orders.length, 'point')}${ties}.`;
}

function sweepNote({ rows, seeds, panels }: SweepView, { mode }: SweepResults): Markup {
  const [fewest = 1, most = 1] = extent(rows, ({ replications }) => replications);
  const intervals = 'The ± figures, whiskers and bands are 95% confidence intervals';
  let text = 'One replication, so there are no confidence intervals.';
  if (seeds > 1) text = `Means over ${seeds} values of the seed. ${intervals} over those values.`;
  else if (most > 1)
    text = `Means over ${fewest < most ? `${fewest} to ` : ''}${most} ${mode === 'static' ? 'seeds' : 'replications'}. ${intervals}.`;
  else if (mode === 'static') text = 'In the static model every request finds its route idle.';
  return note([
    text,
    panels.length > MAX_PANELS &&
      ` The charts show the first ${MAX_PANELS} of ${panels.length} combinations; results.csv has them all.`,
  ]);
}

/** A row for each point and policy. */
function sweepTable(view: SweepView, figures: readonly string[], styles: PolicyStyles): Markup {
  const labelOf = policyLabels(styles);
  const { rows, parameters, varying } = view;
  type Row = (typeof rows)[number];
  const isUneven = rows.some(({ replications }) => replications !== rows[0].replications);
  return table(rows, [
    ...varying.map((index) =>
      textColumn(
        parameters[index].label,
        ({ point }: Row) => parameters[index].values[point[index]].text,
      ),
    ),
    textColumn('Policy', ({ policy }) => labelOf(policy)),
    conditionColumn(rows),
    ...figures.map((figure) => numberColumn(measureOf(figure), (row: Row) => row.figures[figure])),
    isUneven && numberColumn({ label: 'Replications', kind: 'count' }, (row) => row.replications),
  ]);
}
