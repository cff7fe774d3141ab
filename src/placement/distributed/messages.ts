/** From a cell to a linked node: the delay that its users save if that node holds a content. */
export interface Bids {
  /** Ascending. */
  readonly contents: Int32Array;
  /** Negative where the delivery rule would then take a slower route. */
  readonly savings: Float64Array;
}

/** From a node to the linked nodes: how its cache has changed. Both lists ascend. */
export interface Update {
  readonly added: readonly number[];
  readonly removed: readonly number[];
}

/** Bytes on the wire. A message without a body is a header alone. */
export const HEADER_BYTES = 16;
const CONTENT_BYTES = 4;
const SAVING_BYTES = 8;

export function bytesOfBids({ contents }: Bids): number {
  return HEADER_BYTES + (CONTENT_BYTES + SAVING_BYTES) * contents.length;
}

export function bytesOfUpdate({ added, removed }: Update): number {
  return HEADER_BYTES + CONTENT_BYTES * (added.length + removed.length);
}

/** The savings per content over one or more lists of bids. */
export function addUp(lists: readonly Bids[]): Bids {
  if (lists.length === 1) return lists[0];
  const half = lists.length >> 1;
  return merge(addUp(lists.slice(0, half)), addUp(lists.slice(half)));
}

function merge(a: Bids, b: Bids): Bids {
  const contents = new Int32Array(a.contents.length + b.contents.length);
  const savings = new Float64Array(contents.length);
  let count = 0;
  let inA = 0;
  let inB = 0;
  for (; inA < a.contents.length && inB < b.contents.length; count++) {
    const content = Math.min(a.contents[inA], b.contents[inB]);
    contents[count] = content;
    if (a.contents[inA] === content) savings[count] += a.savings[inA++];
    if (b.contents[inB] === content) savings[count] += b.savings[inB++];
  }
  const [rest, from] = inA < a.contents.length ? [a, inA] : [b, inB];
  contents.set(rest.contents.subarray(from), count);
  savings.set(rest.savings.subarray(from), count);
  count += rest.contents.length - from;
  return { contents: contents.subarray(0, count), savings: savings.subarray(0, count) };
}
