import { max, sort } from 'd3-array';
import type { Delays, LoadSweep, PolicyValidation } from '../../study/validation/results.js';
import type { Effect } from '../../study/validation/variant.js';
import { halfWidthOf, meanOf, measures, DisplayUnit, type FigureValue } from '../measures.js';
import { axisFor } from './axis-fitting.js';
import type { Axis } from './axis.js';
import { INK, type Chart } from './chart.js';
import { lineChart, type Curve } from './lines.js';
import { logFromFor, MAX_NODE_ROWS } from './policies.js';
import { barChart, dotChart, type Bar, type DotChart } from './rows.js';
import type { PolicyStyles, Style } from './styles.js';

/** Colour stands for the policy, so the three answers differ in their markers. */
export const MODELS = [
  {
    key: 'staticDelay',
    name: 'Static model',
    appearance: { symbol: 'square', isHollow: true, dash: '1.5 3.5' },
  },
  {
    key: 'queueingDelay',
    name: 'Queueing model',
    appearance: { symbol: 'triangle', isHollow: true, dash: '6 3' },
  },
  { key: 'simulatedDelay', name: 'Simulation', appearance: { symbol: 'circle' } },
] as const satisfies readonly {
  key: keyof Delays;
  name: string;
  appearance: Omit<Style, 'colour'>;
}[];

function seriesOf(rows: readonly Delays[], colour: string): DotChart['series'] {
  return MODELS.map(({ key, name, appearance }) => ({
    name,
    style: { ...appearance, colour },
    values: rows.map((row) => row[key]),
  }));
}

function delayAxis(rows: readonly Delays[]): Axis {
  const values = rows.flatMap((row) => MODELS.map(({ key }) => row[key]));
  return axisFor(measures.meanDelay, values, { logFrom: logFromFor(measures.meanDelay) });
}

export function threeDelays(policies: readonly PolicyValidation[], styles: PolicyStyles): Chart {
  const rows = policies.map(({ name }) => ({ label: name, colour: styles(name).colour }));
  return {
    name: 'three-delays',
    title: 'Mean delay by the two models and the simulation',
    isWide: true,
    draw: dotChart({ rows, series: seriesOf(policies, INK), x: delayAxis(policies) }),
  };
}

/** A chart for each policy, all on one scale. */
export function threeDelaysByNode(
  policies: readonly PolicyValidation[],
  styles: PolicyStyles,
): Chart[] {
  const delays = delayAxis(policies.flatMap(({ nodes }) => nodes));
  return policies.map(({ name, nodes }, index) => {
    const heading = {
      name: `nodes-three-delays-${index + 1}`,
      title: 'Mean delay by node',
      subject: name,
    };
    const { colour } = styles(name);
    if (nodes.length <= MAX_NODE_ROWS) {
      const rows = nodes.map(({ id }) => ({ label: id }));
      return { ...heading, draw: dotChart({ rows, series: seriesOf(nodes, colour), x: delays }) };
    }
    const served = nodes.filter(({ simulatedDelay }) => simulatedDelay.mean !== null);
    const ordered = sort(served, ({ simulatedDelay }) => simulatedDelay.mean);
    const curves = seriesOf(ordered, colour).map((series, model) => ({
      ...series,
      // In one colour, hundreds of jagged points would hide the simulation's curve.
      style: { ...series.style, colour: MODEL_GREYS[model] ?? colour },
      points: series.values.map((value, rank) => ({ x: rank + 1, y: meanOf(value) })),
    }));
    const label = 'Nodes in order of simulated delay';
    const x = axisFor({ label, kind: 'count' }, [1, ordered.length], { isTight: true });
    return { ...heading, draw: lineChart({ curves, x, y: delays }) };
  });
}

const MODEL_GREYS = ['#8794a6', '#b8c0cc'];

export const EFFECT_NAMES: Record<Effect, string> = {
  contention: 'Contention',
  mobility: 'Mobility',
  estimation: 'Demand estimation',
  fill: 'Fill traffic',
  outages: 'Outages',
};

/**
 * For each policy, a waterfall chart from the paper's assumptions to the scenario, on one scale.
 */
export function effectWaterfalls(
  policies: readonly PolicyValidation[],
  styles: PolicyStyles,
): Chart[] {
  const delays = policies.flatMap(({ idealDelay, effects }) => [
    idealDelay,
    ...effects.map(({ delay }) => delay),
  ]);
  const unit = new DisplayUnit('delay', delays);
  const axis = axisFor(measures.meanDelay, delays, {
    unit,
    logFrom: logFromFor(measures.meanDelay),
  });
  return policies.map(({ name, idealDelay, simulatedDelay, effects }, index) => {
    const { colour } = styles(name);
    const levels = [idealDelay, ...effects.map(({ delay }) => delay)].map(meanOf);

    const total = (label: string, to: FigureValue, fill: string): Bar => ({
      label,
      segments: [{ to, fill }],
      note: unit.digits(to),
    });
    const steps = effects.map(({ effect, change }, step) => ({
      label: `+ ${EFFECT_NAMES[effect]}`,
      segments: [{ from: levels[step] ?? 0, to: levels[step + 1], fill: colour }],
      note: `${(change.mean ?? 0) > 0 ? '+' : ''}${unit.digits(change, simulatedDelay)}`,
    }));
    const bars = [
      total('All effects off', idealDelay, MODEL_GREYS[0]),
      ...steps,
      total('All effects on', simulatedDelay, colour),
    ];

    return {
      name: `effects-${index + 1}`,
      title: 'What each effect adds',
      subject: name,
      draw: barChart(bars, axis),
    };
  });
}

const ERROR_LEVELS = [0.05, 0.25];

export function loadCharts({ points }: LoadSweep, styles: PolicyStyles): Chart[] {
  const names = [...new Set(points.flatMap(({ policies }) => policies.map(({ name }) => name)))];
  const ordered = sort(points, ({ load }) => load);
  const curvesOf = (key: 'error' | 'simulatedDelay'): Curve[] =>
    names.map((name) => ({
      name,
      style: styles(name),
      points: ordered.map(({ load, policies }) => ({
        x: load,
        y: policies.find((policy) => policy.name === name)?.[key],
      })),
    }));
  const all = points.flatMap(({ policies }) => policies);
  const x = axisFor(
    { label: 'Load', kind: 'number' },
    points.map(({ load }) => load),
    { isTight: true, logFrom: 8, unit: { symbol: '× the scenario’s', factor: 1 } },
  );
  const reversed = points.filter(({ reversals }) => reversals.length > 0);
  const events = { name: 'Ranking reversed', at: reversed.map(({ load }) => load) };
  const y = errorAxis(all.map(({ error }) => error));
  const levels = ERROR_LEVELS.map((limit) => ({ label: `${100 * limit}%`, y: limit }));
  const delays = axisFor(
    measures.meanDelay,
    all.map(({ simulatedDelay }) => simulatedDelay),
    { logFrom: 20 },
  );
  return [
    {
      name: 'error-against-load',
      title: 'Error of the static model',
      caption: 'How far the simulated delay lies above the static model’s.',
      draw: lineChart({ curves: curvesOf('error'), x, y, levels, events }),
    },
    {
      name: 'delay-against-load',
      title: 'Simulated delay',
      draw: lineChart({ curves: curvesOf('simulatedDelay'), x, y: delays, events }),
    },
  ];
}

/** A saturated link makes errors of thousands of per cent, which must not flatten the limits. */
function errorAxis(errors: readonly FigureValue[]): Axis {
  const linear = axisFor(
    { label: 'Error', kind: 'fineShare' },
    [...errors, 1.1 * ERROR_LEVELS[1]],
    {
      isSigned: true,
    },
  );
  if ((max(errors, meanOf) ?? 0) <= 1) return linear;
  const least =
    100 *
    Math.min(
      0,
      ...errors.map((error) => (meanOf(error) ?? 0) - Math.min(halfWidthOf(error) ?? 0, 0.25)),
    );
  const domain = [least, linear.domain[1]] as const;
  const ticks = [-25, -5, 0, 5, 25, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7];
  return {
    ...linear,
    label: 'Error (%, symmetric log scale)',
    type: 'symlog',
    domain,
    ticks: () => ticks.filter((tick) => tick >= domain[0] && tick <= domain[1]),
  };
}
