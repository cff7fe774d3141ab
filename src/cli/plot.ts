import { extname } from 'node:path';
import { InputError, quote } from '../core/errors.js';
import { splitUnit } from '../core/units.js';
import { writeFileAtomic } from '../formats/output.js';
import { refuseInputs } from '../formats/same-file.js';
import type { AxisChoice } from '../report/charts/axis-choice.js';
import { chartOf, printedChart } from '../report/export/chart.js';
import { loadResults, resultsFileIn } from '../report/load.js';
import type { SelectionFlags } from './export-commands.js';
import { tell, warn } from './terminal.js';

type AxisName = 'x' | 'y';

interface PlotFlags
  extends
    SelectionFlags,
    Partial<Record<`${AxisName}${'Label' | 'Range'}`, string>>,
    Partial<Record<`${AxisName}Scale`, AxisChoice['scale']>> {
  readonly y: string;
  readonly out: string;
  readonly width: string;
  readonly fontSize: string;
  readonly font?: string;
}

const POINTS_PER = new Map(Object.entries({ in: 72, cm: 72 / 2.54, mm: 72 / 25.4, pt: 1 }));
/** Of the IEEE's two-column page. */
const NAMED_WIDTHS = new Map(Object.entries({ column: '3.5in', page: '7.16in' }));
/** In multiples of the font size. Less leaves no room between the labels. */
const [MIN_WIDTH, MAX_WIDTH] = [14, 500];

export async function run(dir: string, flags: PlotFlags): Promise<void> {
  const { out, font } = flags;
  const ending = extname(out).toLowerCase();
  if (ending !== '.pdf' && ending !== '.svg')
    throw new InputError('A chart is a .pdf or an .svg file. Change the ending.', { file: out });
  if (font !== undefined && ending === '.svg') warn('--font has no effect on an SVG file.');
  const size = sizeOf(flags);
  const axes = { x: axisOf('x', flags), y: axisOf('y', flags) };
  const file = resultsFileIn(dir);
  refuseInputs([out], font === undefined ? [file] : [file, font], '--out');

  const request = { ...flags, figures: [flags.y], figuresFlag: '--y', warn };
  const chart = printedChart(chartOf(loadResults(file), request, axes), size, axes);
  const pdf = ending === '.pdf' ? await import('../report/export/pdf.js') : undefined;
  writeFileAtomic(out, pdf ? await pdf.pdfOf(chart, font) : chart.svg);
  tell(`Wrote ${out}.`);
}

/** In points. */
function sizeOf(flags: PlotFlags): { width: number; fontSize: number } {
  const fontSize = Number(flags.fontSize.replace(/pt$/, ''));
  if (!(fontSize >= 4 && fontSize <= 72)) {
    const problem = `It must be from 4 to 72 points, not ${quote(flags.fontSize)}.`;
    throw new InputError(problem, { key: '--font-size' });
  }
  const { amount = NaN, unit = '' } = splitUnit(NAMED_WIDTHS.get(flags.width) ?? flags.width) ?? {};
  const width = amount * (POINTS_PER.get(unit) ?? NaN);
  if (width >= MIN_WIDTH * fontSize && width <= MAX_WIDTH * fontSize) return { width, fontSize };
  const problem = Number.isNaN(width)
    ? `${quote(flags.width)} is not a width. Write column, page, or a length like 3.5in or 85mm.`
    : `With this font size it must be from ${MIN_WIDTH * fontSize}pt to ${MAX_WIDTH * fontSize}pt.`;
  throw new InputError(problem, { key: '--width' });
}

function axisOf(name: AxisName, flags: PlotFlags): AxisChoice {
  const range = flags[`${name}Range`] ?? ':';
  const texts = range.split(range.includes(':') ? ':' : ',');
  const [from, to] = texts.map(splitUnit);
  if (texts.length !== 2 || texts.some((text) => text !== '' && !splitUnit(text))) {
    const problem = `${quote(range)} is not a range. Write it like 0:10s, 1GB: or :50%.`;
    throw new InputError(problem, { key: `--${name}-range` });
  }
  return { name, label: flags[`${name}Label`], scale: flags[`${name}Scale`], from, to, warn };
}
