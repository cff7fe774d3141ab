import type { StoredRun } from '../study/run-results.js';

/** Whether a run has figures of radio to show. */
export function usesRadio({ policies }: StoredRun): boolean {
  return policies.some(({ rings, association }) => rings.length > 0 || association === 'holder');
}
