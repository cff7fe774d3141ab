import { counted } from '../../core/units.js';
import type { DelayPoint, HitPoint, PaperResults } from '../../study/paper/results.js';
import { VARIABLES, GRAPHS, type Variable, type Graph } from '../../study/paper/setup.js';
import type { Chart } from '../charts/chart.js';
import { placementGrids } from '../charts/placement.js';
import { policyStyles, type PolicyStyles } from '../charts/styles.js';
import { CHARTS_FOLDER } from '../file-sets.js';
import { collapsible, note, paragraph } from '../html/blocks.js';
import { type Report, type Section } from '../html/page.js';
import { columnPerPolicy, policyColumn } from '../html/policies.js';
import { figureColumns, numberColumn, table, textColumn } from '../html/table.js';
import type { Markup } from '../markup.js';
import { measures, type Measure } from '../measures.js';
import { curveCharts, gainCharts, X_MEASURES } from './charts.js';
import { claimsSection } from './claims.js';

export function paperReport(results: PaperResults): Report {
  const { delays, hits, caseStudy, seeds, jocad } = results;
  const styles = policyStyles([
    ...[...hits, ...delays].map(({ policy }) => policy),
    ...caseStudy.policies.map(({ name }) => name),
  ]);
  return {
    kind: 'Reproduction',
    title: "The paper's claims, measured",
    facts: ['Paper by Saputra et al.', counted(seeds, 'seed')],
    jocad,
    sections: [
      claimsSection(results),
      gainSection(results),
      ...VARIABLES.map((variable) => delaySection(variable, results, styles)),
      hitSection(hits, styles),
      optimumSection(delays, styles),
      caseStudySection(results, styles),
    ],
  };
}

function gainSection({ gains }: PaperResults): Section {
  const [delay, share] = (['delay', 'share'] as const).map((kind) => (label: string): Measure => ({
    label,
    kind,
  }));
  return {
    title: 'Source of the gain',
    blocks: [
      paragraph(
        "The paper's baselines may not fetch from neighbours, and its solutions may. Letting a baseline do so, with its placement unchanged, separates the two gains. There are 5 nodes with 10 GB each, and 200 contents.",
      ),
      gainCharts(gains),
      table(gains, [
        textColumn('Baseline', (row) => row.baseline),
        textColumn('Graph', (row) => row.graph),
        numberColumn(delay('Its delay'), (row) => row.baselineDelay),
        numberColumn(delay('With neighbours'), (row) => row.sharingDelay),
        numberColumn(delay('Centralized'), (row) => row.centralizedDelay),
        numberColumn(share('Gain from fetching'), (row) => row.fromSharing),
        numberColumn(share('Gain from placement'), (row) => row.fromPlacement),
      ]),
    ],
  };
}

const DELAY_TEXTS: Record<Variable, readonly [title: string, setting: string]> = {
  storage: ['Storage', 'There are 5 nodes and 200 contents.'],
  contents: ['Contents', 'There are 5 nodes with 5 GB each.'],
  nodes: ['Nodes', 'There are 200 contents, and each node has 10 GB. The base station is a node.'],
};

const BANDS =
  'Bands are 95% confidence intervals. Each seed draws other sizes, which moves all curves together, so the gaps between curves are surer than the bands suggest.';

function delaySection(
  variable: Variable,
  { delays, seeds }: PaperResults,
  styles: PolicyStyles,
): Section {
  const [title, setting] = DELAY_TEXTS[variable];
  const panels = GRAPHS.map((graph) => ({
    name: `${variable}-${graph}`,
    subject: graph,
    experiment: variable,
    points: delays.filter((point) => point.experiment === variable && point.graph === graph),
    valueOf: (point: DelayPoint) => point.meanDelay,
  }));
  const [mesh] = panels;
  const byNode = (mesh.points.at(0)?.nodes ?? []).map(({ id }, node) => ({
    ...mesh,
    name: `${mesh.name}-node-${node + 1}`,
    subject: `mesh, node ${id}`,
    valueOf: (point: DelayPoint) => point.nodes.at(node)?.meanDelay,
  }));
  return {
    title,
    blocks: [
      paragraph(`${setting} Several policies have all but the same curve.`),
      curveCharts(measures.meanDelay, panels, styles),
      seeds > 1 && note(BANDS),
      ...panels.map(({ subject, points }) =>
        collapsible(`The ${subject}, as a table`, delayTable(variable, points, styles)),
      ),
      variable === 'storage' && curveCharts(measures.meanDelay, byNode, styles),
    ],
  };
}

function delayTable(
  experiment: DelayPoint['experiment'],
  points: readonly DelayPoint[],
  styles: PolicyStyles,
): Markup {
  const xs = [...new Set(points.map(({ x }) => x))];
  const policies = [...new Set(points.map(({ policy }) => policy))].map((name) => ({ name }));
  const delayOf = ({ name }: { name: string }, x: number): DelayPoint['meanDelay'] | undefined =>
    points.find((point) => point.policy === name && point.x === x)?.meanDelay;
  return table(xs, [
    numberColumn(X_MEASURES[experiment], (x) => x),
    ...columnPerPolicy(policies, xs, styles, 'delay', delayOf),
  ]);
}

const HIT_RATES = [
  { figure: 'localHitRate', file: 'local', label: 'Local hit rate' },
  { figure: 'globalHitRate', file: 'global', label: 'Global hit rate' },
  { figure: 'hitRate', file: 'counted', label: 'Counted hit rate' },
  { figure: 'formulaHitRate', file: 'formula', label: 'Hit rate by formula' },
] as const;

function hitSection(hits: readonly HitPoint[], styles: PolicyStyles): Section {
  const chartsOf = (graph: Graph, variable: Variable): Chart[] =>
    HIT_RATES.map(({ figure, file, label }) => {
      const panel = {
        name: `${variable}-${graph}-hits-${file}`,
        subject: graph,
        experiment: variable,
        points: hits.filter((point) => point.experiment === variable && point.graph === graph),
        valueOf: (point: HitPoint) => point[figure],
      };
      const [chart] = curveCharts({ label, kind: 'share' }, [panel], styles);
      return { ...chart, title: `${label} against ${variable}` };
    });
  return {
    title: 'Hit rates',
    blocks: [
      paragraph(
        "The placements are made for Zipf demand, as above, and then meet uniformly drawn requests. Our count takes each request once: a local hit, a global hit at another node, or a miss. The paper's formulas add up the nodes' local hit rates, so a content held at two nodes scores twice, and the sum can exceed 100%.",
      ),
      ...VARIABLES.map((variable) => chartsOf('mesh', variable)),
      note(`The same charts for the ring are in ${CHARTS_FOLDER}/.`),
    ],
    fileCharts: VARIABLES.flatMap((variable) => chartsOf('ring', variable)),
  };
}

function optimumSection(delays: readonly DelayPoint[], styles: PolicyStyles): Section {
  const experiment = 'optimum';
  const points = delays.filter((point) => point.experiment === experiment);
  // The instances differ more than the policies, so the intervals would hide the curves.
  const valueOf = (point: DelayPoint): number | null => point.meanDelay.mean;
  const charts = curveCharts(
    measures.meanDelay,
    [{ name: experiment, experiment, points, valueOf }],
    styles,
  );
  return {
    title: 'Optimum',
    blocks: [
      paragraph('With 2 nodes and 15 contents, exhaustive search finds the exact optimum.'),
      charts.map((chart) => ({ ...chart, isWide: true })),
      delayTable(experiment, points, styles),
    ],
  };
}

function caseStudySection({ caseStudy }: PaperResults, styles: PolicyStyles): Section {
  const { policies, seed } = caseStudy;
  return {
    title: 'Case study',
    blocks: [
      paragraph(
        `Three edge nodes have 600 MB each and the base station has 1 GB, for 30 contents. This is the instance of seed ${seed}; contents that no policy caches are left out.`,
      ),
      table(policies, [
        policyColumn(styles),
        numberColumn({ label: 'Distinct contents', kind: 'count' }, (row) => row.distinctContents),
        ...figureColumns('meanDelay', 'hitRate'),
      ]),
      placementGrids(policies, styles),
    ],
  };
}
