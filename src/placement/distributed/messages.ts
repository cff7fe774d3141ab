/** From a cell to one of its sources: the delay that its users save if that node holds a content. */
export interface SavingsReport {
  readonly contents: Int32Array;
  /** Negative where the delivery rule would then take a slower route. */
  readonly savings: Float64Array;
}

/** From a node to the cells that it can serve: how its cache has changed. Both lists ascend. */
export interface CacheUpdate {
  readonly added: readonly number[];
  readonly removed: readonly number[];
}

/** Bytes on the wire. A message without a body is a header alone. */
export const HEADER_BYTES = 16;
const CONTENT_BYTES = 4;
const SAVING_BYTES = 8;

export function bytesOfReport({ contents }: SavingsReport): number {
  return HEADER_BYTES + (CONTENT_BYTES + SAVING_BYTES) * contents.length;
}

export function bytesOfUpdate({ added, removed }: CacheUpdate): number {
  return HEADER_BYTES + CONTENT_BYTES * (added.length + removed.length);
}
