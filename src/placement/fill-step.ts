/** One change at one node: drop `evict`, which frees just enough room, and fetch `content`. */
export interface FillStep {
  readonly content: number;
  readonly evict: readonly number[];
}

/** Per node, its steps in the order in which it takes them. */
export type FillPlan = readonly (readonly FillStep[])[];
