import { range } from '../../core/arrays.js';
import { InputError, quote } from '../../core/errors.js';
import { WarningLog } from '../../core/warnings.js';
import type { Document } from '../../scenario/document.js';
import { withValue } from '../../scenario/overrides.js';
import { suggestion } from '../../scenario/suggestion.js';
import type { Search, SweepParameter, SweepResults, SweepRow } from '../sweep-results.js';
import { ValueRange, type Written } from '../sweep/ranges.js';
import { runSweep, type SweepOptions } from '../sweep/sweep.js';
import { Scheduler } from '../threads/scheduler.js';
import { bracketsOf, gapsToHalve, reversalIn, type Goal, type Trial } from './bisection.js';

export interface Question extends Goal, Pick<Search, 'figure' | 'wanted'> {
  /** A dotted path into the scenario. */
  readonly key: string;
  readonly from: Written;
  readonly to: Written;
  /** How close the answer is to come to a value that misses the target, as a share of it. */
  readonly tolerance: number;
}

interface TriedValue extends Trial {
  readonly value: SweepParameter['values'][number];
  readonly row: SweepRow;
}

/** They cost one trial more than bisection would, and show a figure that is not monotone. */
const FIRST_TRIALS = 5;
/** Where the scenario names no number, since one replication gives no uncertainty. */
const DEFAULT_REPLICATIONS = 5;
/** A midpoint may move by this share of its gap to become a round number. */
const ROUNDING = 0.1;

/** The values that a search may try. */
class SearchRange {
  constructor(
    readonly values: ValueRange,
    private readonly tolerance: number,
  ) {}

  /** The tolerance is relative, so gaps are halved by ratio unless they reach 0. */
  between(a: number, b: number, share = 0.5): number {
    const at = (part: number): number => (a * b > 0 ? a * (b / a) ** part : a + (b - a) * part);
    const slack = ROUNDING * 2 * Math.abs(at(share) - at(share - 1 / (FIRST_TRIALS - 1)));
    const isEnd = share === 0 || share === 1;
    return this.values.amountOf(this.values.written(at(share), isEnd ? 0 : slack));
  }

  readonly isNarrow = (a: number, b: number): boolean => {
    const { from, to, isWhole } = this.values;
    // An answer next to 0 would never come within a share of itself.
    const scale = Math.max(Math.abs(a), Math.abs(b), a * b > 0 ? 0 : 1e-4 * Math.abs(to - from));
    return Math.abs(a - b) <= Math.max(isWhole ? 1 : 0, this.tolerance * scale);
  };

  /** About how many halvings a gap still needs. */
  stepsFor(a: number, b: number): number {
    return this.isNarrow(a, b) ? 0 : 1 + this.stepsFor(this.between(a, b), Math.max(a, b));
  }
}

/**
 * For each policy, the least or greatest value of a key at which a figure meets a target. Each round
 * is a sweep, and the results are one sweep of all that was tried.
 */
export async function runSearch(
  scenario: Document,
  question: Question,
  options: Omit<SweepOptions, 'executor'>,
): Promise<SweepResults> {
  const { key, figure } = question;
  const warnings = new WarningLog(scenario.folder, options.warn);
  const document = withoutSweep(scenario, warnings);
  const ends = document.at(
    ['sweep'],
    () => new ValueRange(document, key, question.from, question.to),
  );
  const space = new SearchRange(ends, question.tolerance);
  const inOrder = (a: Trial, b: Trial): number =>
    (question.wanted === 'least' ? 1 : -1) * (a.amount - b.amount);

  const executor = new Scheduler<SweepResults['mode']>(options);
  const trials = new Map<string, TriedValue[]>();
  const rounds: SweepResults[] = [];
  /** @param byPolicy What each policy is to try; by default, every one of `amounts`. */
  const tryAll = async (amounts: number[], byPolicy?: Map<string, number[]>): Promise<void> => {
    const sweep = { [key]: amounts.map((amount) => ends.written(amount)) };
    const isAsked = ([index]: readonly number[], policy: string): boolean =>
      !byPolicy || (byPolicy.get(policy) ?? []).includes(amounts[index]);
    const results = await runSweep(withValue(document, 'sweep', sweep), {
      ...options,
      executor,
      // Later rounds would repeat the first one's warnings about the inputs.
      warn: byPolicy ? () => {} : options.warn,
      tell: undefined,
      isWanted: (point, { policy, isRegretReference }) =>
        isAsked(point, policy) || (isRegretReference && figure === 'regret'),
    });
    rounds.push(results);
    for (const row of results.rows.filter(({ point, policy }) => isAsked(point, policy))) {
      if (!Object.hasOwn(row.figures, figure)) throw unknownFigure(figure, row);
      const [index] = row.point;
      const value = results.parameters[0].values[index];
      const trial = { amount: amounts[index], figure: row.figures[figure], value, row };
      trials.set(row.policy, [...(trials.get(row.policy) ?? []), trial].sort(inOrder));
    }
  };

  try {
    const [least, most] = [Math.min(ends.from, ends.to), Math.max(ends.from, ends.to)];
    const shares = range(FIRST_TRIALS).map((index) => index / (FIRST_TRIALS - 1));
    const first = [...new Set(shares.map((share) => space.between(least, most, share)))];
    const laterSteps = space.stepsFor(first[first.length - 2], most);
    executor.toCome = (units) => (units * laterSteps) / first.length;
    await tryAll(first);
    while (rounds.every(({ failures }) => failures.length === 0)) {
      const byPolicy = new Map<string, number[]>();
      let steps = 0;
      for (const [policy, own] of trials) {
        const gaps = gapsToHalve(own, question, space.isNarrow);
        byPolicy.set(
          policy,
          gaps.map(([a, b]) => space.between(a, b)),
        );
        steps = Math.max(steps, ...gaps.map(([a, b]) => space.stepsFor(a, b)));
      }
      if (steps === 0) break;
      executor.toCome = (units) => units * (steps - 1);
      await tryAll([...new Set([...byPolicy.values()].flat())], byPolicy);
    }
  } finally {
    await executor.close();
  }
  return resultsOf(question, rounds, trials, warnings);
}

function withoutSweep(document: Document, { warn }: WarningLog): Document {
  if (document.valueAt(['sweep']))
    warn(document.located(['sweep'], 'This has no effect in a search.'));
  const hasCount = document.valueAt(['replications']) ?? document.valueAt(['precision']);
  const counted = hasCount ? document : withValue(document, 'replications', DEFAULT_REPLICATIONS);
  return withValue(counted, 'sweep', null);
}

function unknownFigure(figure: string, { figures }: SweepRow): InputError {
  const remedy = suggestion(figure, Object.keys(figures));
  return new InputError(`These runs have no figure ${quote(figure)}. ${remedy}`, {
    key: '--target',
  });
}

function resultsOf(
  question: Question,
  rounds: readonly SweepResults[],
  trials: ReadonlyMap<string, readonly TriedValue[]>,
  log: WarningLog,
): SweepResults {
  const { key, figure, side, target, isStrict, wanted } = question;
  const all = [...trials.values()].flat().sort((a, b) => a.amount - b.amount);
  const values = new Map(all.map(({ amount, value }) => [amount, value]));
  const amounts = [...values.keys()];
  const failures = rounds.flatMap((round) => round.failures);
  for (const round of rounds)
    for (const { message, kind } of round.warnings ?? []) log.keep(message, kind);
  // A failed unit has cut the search short, so whatever was found so far is no answer.
  const answers = [...(failures.length > 0 ? [] : trials)].map(([policy, own]) => {
    for (const doubt of doubtsOf(own, question)) log.warn(`${policy}: ${doubt}`, 'search');
    const { found, clearMiss, clearHit } = bracketsOf(own, question);
    const hasInterval = found?.figure.ci95 !== null;
    const limits = hasInterval ? [clearMiss, clearHit] : [];
    const [low, high] = wanted === 'least' ? limits : [limits[1], limits[0]];
    return {
      policy,
      value: found?.value ?? null,
      low: low?.value ?? null,
      high: high?.value ?? null,
      figure: found?.figure ?? null,
      isBracketed: found !== undefined && found !== own[0],
    };
  });
  return {
    ...rounds[0],
    warnings: log.list(),
    parameters:
      all.length > 0 ? [{ path: key, values: [...values.values()] }] : rounds[0].parameters,
    rows: all.map(({ amount, row }) => ({ ...row, point: [amounts.indexOf(amount)] })),
    failures,
    search: { figure, side, target, isStrict, wanted, answers },
  };
}

/** What makes a policy's answer mean less than it seems to. */
function doubtsOf(trials: readonly TriedValue[], question: Question): string[] {
  const { found, clearMiss, clearHit } = bracketsOf(trials, question);
  const [first, last] = [trials[0], trials[trials.length - 1]].map(({ value }) => value.text);
  const [earlier, later] = reversalIn(trials, question) ?? [];
  const other = question.wanted === 'least' ? 'greatest' : 'least';
  const doubts: string[] = [];
  if (earlier && later) {
    doubts.push(
      `${question.figure} gets worse from ${earlier.value.text} to ${later.value.text}, so it does not ` +
        `improve monotonically, and a value that was not tried may be the answer. Sweep the range, or ask for the ${other} value.`,
    );
  }
  if (!found)
    doubts.push(`No value tried from ${first} to ${last} meets the target. Widen the range.`);
  else if (found === trials[0])
    doubts.push(
      `The target is met at ${first} already, so the answer may lie beyond it. Widen the range.`,
    );
  else if (found.figure.ci95 === null)
    doubts.push('One replication gives no uncertainty. Raise `replications`.');
  else if (!clearMiss || !clearHit)
    doubts.push(
      'The uncertainty reaches an end of the range. Widen the range, or raise `replications`.',
    );
  return doubts;
}
