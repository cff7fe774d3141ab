import type { WorkingPlacement } from '../working-placement.js';
import { NO_PAIRS } from '../working-placement/served-pairs.js';

/** Some copies at one node. */
export interface CopyGroup {
  readonly node: number;
  /** Ascending. */
  readonly contents: readonly number[];
  /** -1 if the most valuable should come first, 1 if the least. */
  readonly sign: 1 | -1;
}

/** A copy's row has two doubles and then four integers. These are their indexes in the two views. */
const [SAVING, BYTES, DOUBLES] = [0, 1, 4];
const [NODE, CONTENT, LIST, VERSION, INTEGERS] = [4, 5, 6, 7, 8];

/**
 * Copies and what they save in a working placement. They are numbered group by group, and within one
 * by their first key. A plan turns to another node with each change, so its time goes on cache
 * misses: hence a copy's fields lie in one row, and rows in about the order in which they are read.
 */
export class CopyTable {
  /** Per group, its first copy; and then the number of copies. */
  readonly starts: Int32Array;
  private readonly doubles: Float64Array;
  private readonly integers: Int32Array;

  constructor(
    private readonly working: WorkingPlacement,
    readonly groups: readonly CopyGroup[],
  ) {
    const starts = (this.starts = new Int32Array(groups.length + 1));
    groups.forEach(({ contents }, group) => (starts[group + 1] = starts[group] + contents.length));
    this.doubles = new Float64Array(DOUBLES * starts[groups.length]);
    this.integers = new Int32Array(this.doubles.buffer);
    this.fill();
    this.sort();
  }

  content(copy: number): number {
    return this.integers[INTEGERS * copy + CONTENT];
  }

  bytes(copy: number): number {
    return this.doubles[DOUBLES * copy + BYTES];
  }

  /** The total delay that the copy saves now. */
  saving(copy: number): number {
    const { doubles, integers, working } = this;
    const row = INTEGERS * copy;
    const content = integers[row + CONTENT];
    const list = integers[row + LIST];
    if (list !== NO_PAIRS && integers[row + VERSION] !== working.versions[content]) {
      doubles[DOUBLES * copy + SAVING] = working.saving(integers[row + NODE], content, list);
      integers[row + VERSION] = working.versions[content];
    }
    return doubles[DOUBLES * copy + SAVING];
  }

  /** What it saved per byte when it was last asked. */
  lastDensity(copy: number): number {
    return this.doubles[DOUBLES * copy + SAVING] / this.bytes(copy);
  }

  /** Adds or removes the copy in the working placement, if a saving can depend on it. */
  toggle(copy: number): void {
    const { integers } = this;
    const row = INTEGERS * copy;
    const list = integers[row + LIST];
    if (list !== NO_PAIRS) this.working.toggle(integers[row + NODE], integers[row + CONTENT], list);
  }

  /** Goes content by content, because a content's demand and holders lie together in memory. */
  private fill(): void {
    const { doubles, integers, working, groups } = this;
    const { sizes } = working.problem;
    const nodes = Int32Array.from(groups, ({ node }) => node);
    const next = this.starts.slice();
    working.servedPairs.reset(next[groups.length]);
    forEachByContent(groups, sizes.length, (group, content) => {
      const copy = next[group]++;
      const list = working.servedPairs.keep(nodes[group], content);
      doubles[DOUBLES * copy + SAVING] = working.saving(nodes[group], content, list);
      doubles[DOUBLES * copy + BYTES] = sizes[content];
      integers[INTEGERS * copy + NODE] = nodes[group];
      integers[INTEGERS * copy + CONTENT] = content;
      integers[INTEGERS * copy + LIST] = list;
      integers[INTEGERS * copy + VERSION] = working.versions[content];
    });
  }

  private sort(): void {
    const { integers, groups, starts } = this;
    const longest = groups.reduce((most, { contents }) => Math.max(most, contents.length), 0);
    const keys = new Float64Array(longest);
    const unsorted = new Int32Array(INTEGERS * longest);
    groups.forEach(({ contents, sign }, group) => {
      const first = starts[group];
      const order = contents.map((_, index) => index);
      for (const index of order) keys[index] = sign * this.lastDensity(first + index);
      order.sort((a, b) => +(keys[a] > keys[b]) - +(keys[a] < keys[b]));
      unsorted.set(integers.subarray(INTEGERS * first, INTEGERS * starts[group + 1]));
      order.forEach((index, rank) => {
        for (let field = 0; field < INTEGERS; field++)
          integers[INTEGERS * (first + rank) + field] = unsorted[INTEGERS * index + field];
      });
    });
  }
}

/** Visits the copies of all groups by ascending content: a counting sort. */
function forEachByContent(
  groups: readonly CopyGroup[],
  contentCount: number,
  visit: (group: number, content: number) => void,
): void {
  const next = new Int32Array(contentCount + 1);
  groups.forEach(({ contents }) => contents.forEach((content) => next[content + 1]++));
  for (let content = 0; content < contentCount; content++) next[content + 1] += next[content];
  const sorted = new Int32Array(next[contentCount]);
  groups.forEach(({ contents }, group) =>
    contents.forEach((content) => (sorted[next[content]++] = group)),
  );
  for (let content = 0, at = 0; content < contentCount; content++) {
    while (at < next[content]) visit(sorted[at++], content);
  }
}
