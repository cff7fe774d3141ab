/* Helps to check what users' code has returned. */
import { inspect } from 'node:util';

/** For a message, cut short. */
export function shown(value: unknown): string {
  if (value === null || value === undefined) return 'nothing';
  if (value instanceof Promise) return 'a promise (only `place` may be async)';
  return inspect(value, {
    depth: 1,
    maxArrayLength: 5,
    maxStringLength: 80,
    breakLength: Infinity,
  });
}

/** The items of a list, set, typed array or generator; undefined for anything else. */
export function itemsOf(value: unknown): readonly unknown[] | undefined {
  if (Array.isArray(value)) return value as unknown[];
  const isIterable = typeof value === 'object' && value !== null && Symbol.iterator in value;
  return isIterable && !(value instanceof Map) ? [...(value as Iterable<unknown>)] : undefined;
}

export function isIndex(value: unknown, count: number): value is number {
  return Number.isInteger(value) && (value as number) >= 0 && (value as number) < count;
}
