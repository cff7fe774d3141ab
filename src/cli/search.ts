import { InputError, quote } from '../core/errors.js';
import { printable } from '../core/printable.js';
import { parseQuantity, splitUnit, type Quantity } from '../core/units.js';
import { measureOf, measures, type MeasureKind } from '../report/measures.js';
import { searchSentences } from '../report/search-text.js';
import { suggestion } from '../scenario/suggestion.js';
import { runSearch, type Question } from '../study/search/search.js';
import { jobsOf, ofFlag } from './flag-values.js';
import { openDocument } from './open-scenario.js';
import { checkOutput, present, type OutputFlags } from './present.js';
import type { ScenarioFlags } from './scenario-flags.js';
import { reportFailures, warnOfRows } from './sweep-messages.js';
import { progressBar, warn } from './terminal.js';

interface SearchFlags extends ScenarioFlags, OutputFlags {
  readonly key: string;
  readonly from: string;
  readonly to: string;
  readonly target: string;
  readonly tolerance: string;
  readonly greatest?: boolean;
  readonly static?: boolean;
  readonly jobs?: string;
}

export async function run(file: string, flags: SearchFlags): Promise<void> {
  const { key, from, to } = flags;
  const question: Question = {
    ...{ key, from, to, wanted: flags.greatest ? 'greatest' : 'least' },
    ...ofFlag('--target', () => targetOf(flags.target)),
    tolerance: ofFlag('--tolerance', () => toleranceOf(flags.tolerance)),
  };
  const jobs = jobsOf(flags.jobs);
  const document = await openDocument(file, flags);
  let inputs: readonly string[] = [];
  const results = await runSearch(document, question, {
    ...{ folder: flags.out, static: flags.static, jobs, warn },
    onProgress: progressBar('Searching'),
    onPlanned: (files) => checkOutput(flags, { format: 'jocad-sweep', inputs: (inputs = files) }),
  }).catch((error: unknown) => {
    // The search's rounds are sweeps, but the user has written flags.
    if (!(error instanceof InputError && /^sweep(\.|$)/.test(error.place.key ?? ''))) throw error;
    throw new InputError(error.problem, {
      key: error.place.key === 'sweep' ? '--from, --to' : '--key',
    });
  });
  const text = (): string =>
    searchSentences(results).map(printable).join('\n').replaceAll('\u00a0', ' ');
  await present(results, text, results.rows.length > 0 ? flags : { json: flags.json }, { inputs });
  // Most values tried are far from an answer, and their warnings say nothing about it.
  const isAnswer = ({ point, policy }: (typeof results.rows)[number]): boolean =>
    results.search?.answers.some(
      (answer) =>
        answer.policy === policy &&
        answer.value?.text === results.parameters[0].values[point[0]].text,
    ) ?? false;
  warnOfRows({ ...results, rows: results.rows.filter(isAnswer) });
  reportFailures(results.failures);
}

const QUANTITIES: Partial<Record<MeasureKind, Quantity>> = {
  ...{ delay: 'duration', time: 'duration', size: 'size' },
  ...{ share: 'share', fineShare: 'share' },
};

function targetOf(text: string): Pick<Question, 'figure' | 'side' | 'target' | 'isStrict'> {
  const [, figure, relation, value = ''] = /^\s*(\w+)\s*([<>]=?)(.*)$/.exec(text) ?? [];
  const { amount, unit } = splitUnit(value) ?? {};
  if (amount === undefined)
    throw new InputError(
      `${quote(text)} is not a target. Write it like 'p95Delay<10s', in quotes.`,
    );
  // Only a run tells all its figures, but a slip in a well-known name need not wait for one.
  const remedy = suggestion(figure, Object.keys(measures));
  if (!Object.hasOwn(measures, figure) && remedy.startsWith('Did you mean'))
    throw new InputError(`There is no figure ${quote(figure)}. ${remedy}`);
  const quantity = QUANTITIES[measureOf(figure).kind];
  if (!quantity && unit) throw new InputError(`${figure} has no unit. Leave out ${quote(unit)}.`);
  const target = quantity ? parseQuantity(value, quantity) : amount;
  if (quantity === 'share' && target > 1 && !unit)
    throw new InputError(`${figure} is a share from 0 to 1. For per cent, write ${amount}%.`);
  const side = relation.startsWith('<') ? 'under' : 'over';
  return { figure, side, target, isStrict: !relation.endsWith('=') };
}

function toleranceOf(text: string): number {
  const share = parseQuantity(text, 'share');
  if (share >= 1e-6 && share <= 0.5) return share;
  throw new InputError(`It must be from 0.0001% to 50%, not ${quote(text)}.`);
}
