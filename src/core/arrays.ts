type NumberArray = Float64Array | Int32Array | Uint8Array;

/** A copy of `array` with room for at least `length` items; the new ones hold `fill`. */
export function grown<T extends NumberArray>(array: T, length: number, fill = 0): T {
  const Same = array.constructor as new (length: number) => T;
  const larger = new Same(Math.max(length, 2 * array.length));
  larger.set(array);
  if (fill !== 0) larger.fill(fill, array.length);
  return larger;
}

export function sum(values: Iterable<number>): number {
  let total = 0;
  for (const value of values) total += value;
  return total;
}

/** The dot product, over the length of `a`. */
export function dot(a: Float64Array, b: Float64Array): number {
  let total = 0;
  for (let index = 0; index < a.length; index++) total += a[index] * b[index];
  return total;
}

/** The values of one ascending list that another lacks. */
export function without(ascending: readonly number[], others: readonly number[]): number[] {
  let next = 0;
  return ascending.filter((value) => {
    while (next < others.length && others[next] < value) next++;
    return others[next] !== value;
  });
}

/** The integers from 0 up to, but without, `length`. */
export function range(length: number): number[] {
  return Array.from({ length }, (_, index) => index);
}

/** The first index in [from, to) of an ascending array whose value exceeds `value`, else `to`. */
export function firstAbove(
  ascending: ArrayLike<number>,
  value: number,
  from = 0,
  to = ascending.length,
): number {
  while (from < to) {
    const middle = (from + to) >>> 1;
    if (ascending[middle] > value) to = middle;
    else from = middle + 1;
  }
  return from;
}

/**
 * Replaces each index by the table's entry. A loop this short has dozens of misses in the
 * processor's cache under way at once, where other code waits for one after another.
 */
export function gather(table: Int32Array, indexes: Int32Array): void {
  for (let at = 0; at < indexes.length; at++) indexes[at] = table[indexes[at]];
}
