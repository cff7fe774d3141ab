import { sort } from 'd3-array';
import { InputError } from '../../core/errors.js';
import type { SweepRow } from '../../study/sweep-results.js';
import type { AxisChoices } from '../charts/axis-choice.js';
import { svgOf, xmlOf, type Chart } from '../charts/chart.js';
import { delayDistribution } from '../charts/run.js';
import { policyStyles, type PolicyStyles } from '../charts/styles.js';
import { sweepCharts } from '../charts/sweep.js';
import { FONT_SIZE, textWidth } from '../charts/text.js';
import type { StoredResults } from '../stored.js';
import { isNumeric, pointLabel } from '../sweep-view.js';
import { select, type Selection, type SelectionRequest } from './selection.js';

/** More curves than this are hard to tell apart in one column. */
const MANY_CURVES = 10;
const MAX_CURVES = 200;
/** Pixels: about the height of the lowest chart with curves. */
const MAX_Y_LABEL = 240;

/** The one chart of `jocad plot`. */
export function chartOf(
  results: StoredResults,
  request: SelectionRequest,
  axes: AxisChoices,
): Chart {
  if (results.format === 'jocad-run' && request.figures[0] === 'delayDistribution') {
    if ((request.x ?? request.where) !== undefined)
      throw new InputError('A distribution is of the whole run. Leave out --x and --where.', {
        key: '--y',
      });
    const selection = select(results, { ...request, figures: [] });
    const policies = selection.view.policies.flatMap((name) =>
      results.policies
        .filter((own) => own.name === name)
        .map((own) => ({ ...own, name: selection.labelOf(name) })),
    );
    return delayDistribution({ ...results, policies }, stylesOf(selection), axes);
  }

  const selection = select(results, request);
  const {
    view,
    labelOf,
    figures: [measure],
  } = selection;
  const { parameters, along } = view;
  const { from, to, scale } = axes.x ?? {};
  if ((from ?? to ?? scale) && (along === undefined || !isNumeric(parameters[along]))) {
    throw new InputError("This chart has rows in place of an x axis. The figure's axis is y.", {
      key: scale ? '--x-scale' : '--x-range',
    });
  }

  // Where a report has a panel for each combination of the other keys, this has a curve.
  const others = view.varying.filter((index) => index !== along);
  const curveOf = (row: SweepRow): string => {
    const values = others.map((index) => {
      const { text } = parameters[index].values[row.point[index]];
      const saysWhatItIs = /^\p{L}/u.test(text) && !/^(true|false|null|none)$/.test(text);
      return saysWhatItIs ? text : pointLabel(parameters, [index], row);
    });
    const isNamed = view.policies.length > 1 || others.length === 0;
    return [...(isNamed ? [labelOf(row.policy)] : []), ...values].join(', ');
  };
  const ordered = sort(view.rows, ({ policy }) => view.policies.indexOf(policy));
  const rows = ordered.map((row) => ({ ...row, policy: curveOf(row) }));
  const curves = [...new Set(rows.map(({ policy }) => policy))];
  if (curves.length > MANY_CURVES && along !== undefined) {
    const flags = ['--policy', ...others.map((index) => `--where ${parameters[index].path}=VALUE`)];
    const problem = `That makes ${curves.length} curves. Choose fewer with ${flags.join(' or ')}.`;
    if (curves.length > MAX_CURVES) throw new InputError(problem);
    request.warn(problem);
  }
  const styles = others.length > 0 ? policyStyles(curves) : stylesOf(selection);
  const onePanel = { ...view, rows, policies: curves, panels: [{ rows }] };
  return sweepCharts(onePanel, measure.name, styles, { measure, axes })[0];
}

/** By label, with the look that the policy has in the report. */
function stylesOf({ view, allPolicies, labelOf }: Selection): PolicyStyles {
  const styles = policyStyles(allPolicies);
  return (label) => styles(view.policies.find((policy) => labelOf(policy) === label) ?? label);
}

/** A chart at its size on paper, in points. */
export interface PrintedChart {
  readonly svg: string;
  readonly width: number;
  readonly height: number;
}

/** Charts are laid out in pixels around one size of text, so the scale follows from the font's. */
export function printedChart(
  chart: Chart,
  { width, fontSize }: { width: number; fontSize: number },
  { x, y }: AxisChoices,
): PrintedChart {
  const pointsOf = (pixels: number): number => Number(((pixels * fontSize) / FONT_SIZE).toFixed(2));
  const pixels = Number(((width * FONT_SIZE) / fontSize).toFixed(3));
  const drawing = chart.draw(pixels);
  for (const [axis, room] of [
    [x, 0.85 * pixels],
    [y, Math.min(0.85 * pixels, MAX_Y_LABEL)],
  ] as const) {
    if (textWidth(axis?.label ?? '') > room)
      axis?.warn(`--${axis.name}-label may be too long for the chart. Check that it is whole.`);
  }
  return {
    svg: xmlOf(svgOf(chart, pixels, drawing, (length) => `${pointsOf(length)}pt`)),
    width: pointsOf(pixels),
    height: pointsOf(Math.ceil(drawing.height)),
  };
}
