import { median } from 'd3-array';
import type { Estimate } from '../core/statistics.js';
import { DAY, HOUR, MINUTE, thousands, type UnitSteps } from '../core/units.js';

/** Delays stop at seconds, the unit in which the field compares them. */
const delays: UnitSteps = [
  ['µs', 1e-6],
  ['ms', 1e-3],
  ['s', 1],
];

/** Each kind's units, smallest first, and how many digits of a value are significant or decimals. */
const kinds = {
  delay: { steps: delays, significant: 4 },
  time: { steps: [...delays, ['min', MINUTE], ['h', HOUR], ['days', DAY]], significant: 3 },
  size: { steps: thousands('B'), significant: 3 },
  bandwidth: { steps: thousands('bps'), significant: 3 },
  frequency: { steps: [['per s', 1]], significant: 3 },
  distance: { steps: thousands('m').slice(0, 2), significant: 3 },
  speed: { steps: [['m/s', 1]], significant: 3 },
  share: { steps: [['%', 0.01]], decimals: 1 },
  fineShare: { steps: [['%', 0.01]], decimals: 2 },
  count: { steps: [['', 1]], decimals: 0 },
  number: { steps: [['', 1]], significant: 3 },
} satisfies Record<string, { steps: UnitSteps; significant?: number; decimals?: number }>;

export type MeasureKind = keyof typeof kinds;

/** What an axis or a column shows. */
export interface Measure {
  readonly label: string;
  readonly kind: MeasureKind;
}

/** The figures that reports show, by their names in the results. */
export const measures = {
  meanDelay: { label: 'Mean delay', kind: 'delay' },
  p95Delay: { label: '95th percentile delay', kind: 'delay' },
  hitRate: { label: 'Hit rate', kind: 'share' },
  localHitRate: { label: 'Local hit rate', kind: 'share' },
  globalHitRate: { label: 'Global hit rate', kind: 'share' },
  totalBackhaulBytes: { label: 'Total backhaul', kind: 'size' },
  backhaulBytes: { label: 'Backhaul for requests', kind: 'size' },
  fillBackhaulBytes: { label: 'Backhaul for fills', kind: 'size' },
  backhaulShare: { label: 'Bytes over the backhaul', kind: 'share' },
  backhaulUtilisation: { label: 'Backhaul utilisation', kind: 'share' },
  requests: { label: 'Requests', kind: 'count' },
  firstTimeMisses: { label: 'First-time misses', kind: 'count' },
  regret: { label: 'Regret', kind: 'time' },
  meanHops: { label: 'Mean hops', kind: 'number' },
  otherNodeHitRate: { label: 'Hits at another node in range', kind: 'share' },
  handovers: { label: 'Handovers', kind: 'count' },
  p50Delay: { label: 'Median delay', kind: 'delay' },
  p99Delay: { label: '99th percentile delay', kind: 'delay' },
  meanDelayWithHandover: { label: 'Mean delay with a handover', kind: 'delay' },
  meanDelayWithoutHandover: { label: 'Mean delay without a handover', kind: 'delay' },
  fillBytes: { label: 'Fill traffic', kind: 'size' },
  peakWindow: { label: 'Window of the peak', kind: 'time' },
  totalDelay: { label: 'Demand-weighted total delay', kind: 'number' },
  lowerBound: { label: 'Lower bound on the mean delay', kind: 'delay' },
  gap: { label: 'Gap to the best bound', kind: 'fineShare' },
  staticDelay: { label: 'Delay in the static model', kind: 'delay' },
  queueingDelay: { label: 'Delay in the queueing model', kind: 'delay' },
  simulatedDelay: { label: 'Simulated mean delay', kind: 'delay' },
  idealDelay: { label: 'Mean delay with all effects off', kind: 'delay' },
  savingPerGigabyte: { label: 'Delay that 1 GB more would save', kind: 'delay' },
  error: { label: 'Error of the static model', kind: 'fineShare' },
  requestRate: { label: 'Request rate', kind: 'frequency' },
  formulaHitRate: { label: 'Hit rate by formula', kind: 'share' },
} as const satisfies Record<string, Measure>;

export type Figure = keyof typeof measures;

const KINDS_BY_NAME: readonly (readonly [RegExp, MeasureKind])[] = [
  [/Delay$/, 'delay'],
  [/bytes$/i, 'size'],
  [/(HitRate|Share|Utilisation|offeredLoad)$/i, 'share'],
  [/(Requests|Misses|[cC]ontents|^moves)$/, 'count'],
];

/** Of any figure. One that `measures` lacks gets its words and its unit from its name. */
export function measureOf(figure: string): Measure {
  if (Object.hasOwn(measures, figure)) return measures[figure as Figure];
  const kind = KINDS_BY_NAME.find(([pattern]) => pattern.test(figure))?.[1] ?? 'number';
  return { label: inWords(figure), kind };
}

/** `byteHitRate` becomes `Byte hit rate`. */
export function inWords(name: string): string {
  return name
    .replace(/(?<=[a-z\d])[A-Z](?=[a-z])/g, (letter) => ` ${letter.toLowerCase()}`)
    .replace(/^[a-z]/, (letter) => letter.toUpperCase());
}

/** A figure with or without an interval, or none. */
export type FigureValue = Estimate | number | null | undefined;

/** What is not finite counts as missing, as it does once the results have been stored as JSON. */
export function meanOf(value: FigureValue): number | null {
  const mean = typeof value === 'object' ? value?.mean : value;
  return typeof mean === 'number' && Number.isFinite(mean) ? mean : null;
}

export function halfWidthOf(value: FigureValue): number | null {
  return typeof value === 'object' ? meanOf(value?.ci95) : null;
}

export const MISSING = '–';

export interface Unit {
  readonly symbol: string;
  /** Its size in base units. */
  readonly factor: number;
}

/** One unit for a whole axis or column, so that its values compare at a glance. */
export class DisplayUnit {
  readonly symbol: string;
  readonly factor: number;

  /**
   * Picks the unit that suits a typical one of `values`, unless `replace` gives another for it.
   * @param uncertainty Digits beyond its second are noise, and are left out.
   */
  constructor(
    private readonly kind: MeasureKind,
    values: readonly FigureValue[],
    replace = (unit: Unit): Unit => unit,
    private readonly uncertainty = 0,
  ) {
    const typical = median(values, (value) => Math.abs(meanOf(value) ?? 0) || undefined) ?? 1;
    const steps: UnitSteps = kinds[kind].steps;
    const [symbol, factor] = steps.findLast(([, size]) => typical >= size) ?? steps[0];
    ({ symbol: this.symbol, factor: this.factor } = replace({ symbol, factor }));
  }

  /** The mean alone, without the symbol. A difference takes the decimals of what it is `of`. */
  digits(value: FigureValue, of?: FigureValue): string {
    const mean = meanOf(value);
    if (mean === null) return MISSING;
    return fixed(
      mean / this.factor,
      this.decimalsFor(meanOf(of) ?? (mean || halfWidthOf(value) || 0)),
    );
  }

  /** Like `± 0.12`, with the mean's decimals; empty without an interval. */
  interval(value: FigureValue, of?: FigureValue): string {
    const [mean, halfWidth] = [meanOf(value), halfWidthOf(value)];
    if (mean === null || halfWidth === null) return '';
    return `± ${fixed(halfWidth / this.factor, this.decimalsFor(meanOf(of) ?? (mean || halfWidth)))}`;
  }

  private decimalsFor(mean: number): number {
    const rule = kinds[this.kind];
    if ('decimals' in rule) return rule.decimals;
    if (mean === 0) return 0;
    const decimals = (value: number, significant: number): number =>
      significant - 1 - Math.floor(Math.log10(Math.abs(value / this.factor)));
    return Math.max(
      0,
      Math.min(6, decimals(mean, rule.significant), decimals(this.uncertainty, 2)),
    );
  }
}

/** A value for a sentence, like `4.120 ± 0.051 s` or `8 ± 13 ms`. */
export function formatValue(kind: MeasureKind, value: FigureValue): string {
  const halfWidth = halfWidthOf(value) ?? 0;
  const size = Math.max(Math.abs(meanOf(value) ?? 0), halfWidth);
  const unit = new DisplayUnit(kind, [size], undefined, halfWidth);
  const number = `${unit.digits(value)} ${unit.interval(value)}`.trim();
  if (meanOf(value) === null || unit.symbol === '') return number;
  return unit.symbol === '%' ? `${number}%` : `${number} ${unit.symbol}`.replaceAll(' ', '\u00a0');
}

const formats: Intl.NumberFormat[] = [];

/** Unlike `formatFixed`, it has a true minus sign, and none before a value that rounds to 0. */
function fixed(value: number, decimals: number): string {
  formats[decimals] ??= new Intl.NumberFormat('en-US', {
    minimumFractionDigits: decimals,
    maximumFractionDigits: decimals,
    signDisplay: 'negative',
  });
  return formats[decimals].format(value).replace('-', '−');
}
