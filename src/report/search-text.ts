import type { Search, SweepResults } from '../study/sweep-results.js';
import { keyLabel } from './key-labels.js';
import { formatValue, measureOf, type MeasureKind } from './measures.js';

/** The question of a search, and then each policy's answer. */
export function searchSentences({ search, parameters, rows }: SweepResults): string[] {
  if (!search) return [];
  const { figure, side, target, isStrict, wanted, answers } = search;
  const { label, kind } = measureOf(figure);
  const relation = isStrict ? side : `at ${side === 'under' ? 'most' : 'least'}`;
  const sentenceOf = (answer: Search['answers'][number]): string => {
    const { policy, value, low, high, figure: reached, isBracketed } = answer;
    const tried = `${rows.filter((row) => row.policy === policy).length} values tried`;
    if (!value) return `${policy}: none in the range (${tried}).`;
    const beyond = wanted === 'least' ? ' or less' : ' or more';
    const limits = `${low?.text ?? 'below the range'} to ${high?.text ?? 'above the range'}`;
    const interval = reached?.ci95 === null ? '' : `95% interval ${limits}; `;
    return `${policy}: ${value.text}${isBracketed ? '' : beyond}, which gives ${formatValue(kind, reached)} (${interval}${tried}).`;
  };
  return [
    `${keyLabel(parameters[0].path)}: the ${wanted} value at which the ${label.toLowerCase()} is ${relation} ${exactly(kind, target)}.`,
    ...answers.map(sentenceOf),
  ];
}

/** A target of 99.99% must not read as 100.0%. */
function exactly(kind: MeasureKind, target: number): string {
  const text = formatValue(kind, target);
  const percent = Number((100 * target).toPrecision(12));
  return text.endsWith('%') && parseFloat(text) !== percent ? `${percent}%` : text;
}
