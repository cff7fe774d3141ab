/** Per node, the nodes next to it. */
export type Adjacency = readonly (readonly number[])[];

/** Breadth-first search: the nodes one link from the nearest of `starts`, then two, and so on. */
export function* levelsAround(neighbours: Adjacency, ...starts: number[]): Generator<number[]> {
  const isSeen = new Uint8Array(neighbours.length);
  for (const start of starts) isSeen[start] = 1;
  for (let level = starts; ;) {
    const next: number[] = [];
    for (const node of level) {
      for (const other of neighbours[node]) {
        if (!isSeen[other]) next.push(other);
        isSeen[other] = 1;
      }
    }
    if (next.length === 0) return;
    yield (level = next);
  }
}

/** `starts`, and every node that some path joins to one of them. */
export function reachedFrom(neighbours: Adjacency, starts: readonly number[]): number[] {
  return [starts, ...levelsAround(neighbours, ...starts)].flat();
}
