/** Goes through `contents` in order and takes each that still fits. The result is ascending. */
export function firstFit(
  contents: Iterable<number>,
  sizes: Float64Array,
  storage: number,
): number[] {
  const taken: number[] = [];
  for (const content of contents) {
    if (sizes[content] > storage) continue;
    taken.push(content);
    storage -= sizes[content];
  }
  return taken.sort((a, b) => a - b);
}
