import { createRequire } from 'node:module';
import type * as levenshtein from 'fastest-levenshtein';
import { quote } from '../core/errors.js';

const MAX_LISTED = 25;

/** A remedy for a name that is not among `known`: the one that was probably meant, or the list. */
export function suggestion(name: string, known: readonly string[]): string {
  const { distance } = createRequire(import.meta.url)('fastest-levenshtein') as typeof levenshtein;
  const gaps = known.map((other) => distance(name.toLowerCase(), other.toLowerCase()));
  const smallest = gaps.reduce((a, b) => Math.min(a, b), Infinity);
  const isClose = smallest <= Math.min(2, name.length / 2);
  if (isClose) return `Did you mean ${quote(known[gaps.indexOf(smallest)])}?`;
  const listed = known.slice(0, MAX_LISTED).join(', ');
  return `Choose from: ${listed}${known.length > MAX_LISTED ? ', ...' : '.'}`;
}
