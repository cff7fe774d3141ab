/* Charts of what only a simulation has: distributions and time series. */
import { range, sum } from '../../core/arrays.js';
import { ratio } from '../../core/statistics.js';
import { formatDuration } from '../../core/units.js';
import type { StoredRun } from '../../study/run-results.js';
import { TimeFormat } from '../time-format.js';
import { meanOf, measures, type FigureValue } from '../measures.js';
import type { AxisChoices } from './axis-choice.js';
import { axisFor, timeAxis } from './axis-fitting.js';
import type { Chart } from './chart.js';
import { lineChart } from './lines.js';
import { fileNameOf, logFromFor } from './policies.js';
import type { PolicyStyles } from './styles.js';

export function delayDistribution(
  { policies }: StoredRun,
  styles: PolicyStyles,
  { x, y }: AxisChoices = {},
): Chart {
  const curves = policies.map(({ name, delayQuantiles }) => ({
    name,
    style: styles(name),
    points: delayQuantiles.flatMap(({ share, delay }) =>
      delay === null ? [] : { x: delay, y: share },
    ),
  }));
  const delays = curves.flatMap(({ points }) => points.map(({ x }) => x));
  return {
    name: 'delay-distribution',
    title: 'Distribution of delay',
    caption: 'Without the fastest and the slowest 0.1% of requests. Further left is better.',
    isWide: true,
    draw: lineChart({
      curves,
      x: axisFor({ label: 'Delay', kind: 'delay' }, delays, { logFrom: 20, choice: x }),
      y: axisFor(
        { label: 'Requests within that delay', kind: 'share' },
        curves.flatMap(({ points }) => points.map((point) => point.y)).concat(1),
        { choice: y },
      ),
    }),
  };
}

type SeriesFigure = 'meanDelay' | 'hitRate' | 'backhaulUtilisation';

const MAX_POINTS = 400;
/** More bands than this hide one another. */
const MAX_BANDS = 2;

export function timeSeries(results: StoredRun, figure: SeriesFigure, styles: PolicyStyles): Chart {
  const { policies, window } = results;
  const measure = measures[figure];
  const [from, to] = measuredSpan(results);
  const windowCount = policies[0].windows.length;
  const stride = Math.ceil(windowCount / MAX_POINTS);
  const curves = policies.map(({ name, windows }) => ({
    name,
    style: styles(name),
    points: range(Math.ceil(windowCount / stride)).map((index) => {
      const group = windows.slice(index * stride, (index + 1) * stride);
      const y = pooled(group, figure);
      const middle = (group[0].start + Math.min(to, group[0].start + stride * window)) / 2;
      return { x: middle, y: policies.length > MAX_BANDS ? meanOf(y) : y };
    }),
  }));
  const epochs = new Set(policies.flatMap((policy) => policy.epochs.map(({ time }) => time)));
  const values = curves.flatMap(({ points }) => points.map(({ y }) => y));
  const traffic = figure === 'backhaulUtilisation' ? 'Requests and fills' : 'Requests made';
  return {
    name: `${fileNameOf(figure)}-over-time`,
    title: `${measure.label} over time`,
    caption: `${traffic} in windows of ${formatDuration(stride * window)}. The last runs until all are complete.`,
    isWide: true,
    draw: lineChart({
      curves,
      x: timeAxis(new TimeFormat(results), from, to),
      y: axisFor(measure, values, { logFrom: logFromFor(measure) }),
      events: { name: 'Epoch', at: [...epochs].filter((time) => time >= from && time <= to) },
    }),
  };
}

/** Each policy's delay above that of the best single placement, added up from the start. */
export function regretSeries(results: StoredRun, styles: PolicyStyles): Chart {
  const { policies, regretAgainst, window } = results;
  const [from, to] = measuredSpan(results);
  const others = policies.filter(({ name }) => name !== regretAgainst);
  const stride = Math.ceil(policies[0].windows.length / MAX_POINTS);
  const curves = others.map(({ name, windows }) => {
    const shown = windows.filter((_, at) => (windows.length - 1 - at) % stride === 0);
    const points = shown.map(({ start, regret }) => ({
      x: Math.min(to, start + window),
      y: others.length > MAX_BANDS ? meanOf(regret) : regret,
    }));
    return { name, style: styles(name), points: [{ x: from, y: 0 }, ...points] };
  });
  const values = curves.flatMap(({ points }) => points.map(({ y }) => y));
  return {
    name: 'regret-over-time',
    title: 'Regret over time',
    caption:
      'A curve flattens once its policy does as well as hindsight, and falls where it does better.',
    isWide: true,
    draw: lineChart({
      curves,
      x: timeAxis(new TimeFormat(results), from, to),
      y: axisFor(measures.regret, values),
    }),
  };
}

/** One window long where it is empty, since an axis needs a length. */
function measuredSpan({ start, warmup, end, window }: StoredRun): [from: number, to: number] {
  const from = start + warmup;
  return [from, end > from ? end : from + window];
}

/** Neighbouring windows as one. Their intervals do not combine, so it has none. */
function pooled(
  windows: StoredRun['policies'][number]['windows'],
  figure: SeriesFigure,
): FigureValue {
  if (windows.length === 1) return windows[0][figure];
  const known = windows.filter((window) => window[figure].mean !== null);
  const weights = known.map(({ requests }) =>
    figure === 'backhaulUtilisation' ? 1 : (requests.mean ?? 0),
  );
  const weighted = known.map((window, index) => weights[index] * (window[figure].mean ?? 0));
  return ratio(sum(weighted), sum(weights));
}
