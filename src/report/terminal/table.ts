import { printable } from '../../core/printable.js';
import type { Estimate } from '../../core/statistics.js';
import {
  formatDuration,
  formatFixed,
  formatNumber,
  formatShare,
  formatSize,
} from '../../core/units.js';

export const MISSING = '-';

/** Aligns `rows` under `header`: the first `textColumns` to the left, the others to the right. */
export function table(
  header: readonly string[],
  rows: readonly (readonly string[])[],
  textColumns = 1,
): string {
  const lines = [header, ...rows].map((cells) => cells.map(printable));
  const widths = header.map((_, column) =>
    lines.reduce((widest, cells) => Math.max(widest, cells[column].length), 0),
  );
  const pad = (cell: string, column: number): string =>
    column < textColumns ? cell.padEnd(widths[column]) : cell.padStart(widths[column]);
  return lines.map((cells) => cells.map(pad).join('  ').trimEnd()).join('\n');
}

/** Writes a column's figures in one unit and with the same decimals, so that they compare at a glance. */
export interface ColumnFormat {
  value(value: number | null): string;
  estimate(estimate: Estimate): string;
}

function columnFormat(unit: string, factor: number, decimals: number): ColumnFormat {
  const digits = (value: number): string => formatFixed(value / factor, decimals);
  return {
    value: (value) => (value === null ? MISSING : `${digits(value)}${unit}`),
    estimate: ({ mean, ci95 }) =>
      mean === null ? MISSING : `${digits(mean)}${ci95 === null ? '' : ` ±${digits(ci95)}`}${unit}`,
  };
}

/** For delays like `seconds`: four significant digits of the smallest. */
export function delayFormat(seconds: readonly (number | null)[]): ColumnFormat {
  const smallest = seconds.reduce<number>(
    (least, value) => (value ? Math.min(least, Math.abs(value)) : least),
    Infinity,
  );
  if (smallest === Infinity) return columnFormat(' s', 1, 0);
  const [unit, factor] =
    smallest >= 1 ? [' s', 1] : smallest >= 1e-3 ? [' ms', 1e-3] : [' µs', 1e-6];
  return columnFormat(
    unit,
    factor,
    Math.min(3, Math.max(0, 3 - Math.floor(Math.log10(smallest / factor)))),
  );
}

export const shareFormat = columnFormat('%', 0.01, 1);

export const sizeText = (bytes: number | null): string =>
  bytes === null ? MISSING : formatSize(bytes);
export const countText = (count: number | null): string =>
  count === null ? MISSING : formatNumber(count);
export const regretText = (seconds: number | null): string =>
  seconds ? `${seconds < 0 ? '-' : ''}${formatDuration(Math.abs(seconds))}` : MISSING;
export const gapText = (gap: number | null): string =>
  gap === null ? MISSING : formatShare(gap, 2);
