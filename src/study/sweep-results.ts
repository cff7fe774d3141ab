import * as z from 'zod';
import {
  advantage,
  estimate,
  fields,
  heading,
  list,
  number,
  reach,
  text,
  warnings,
} from './result-schema.js';

const figures = z.record(text, estimate).readonly();

/** One point and policy. */
const row = fields({
  /** Per parameter, an index into its values. */
  point: list(z.int().min(0)),
  policy: text,
  /** Absent before 0.2.0. */
  delivery: text.optional(),
  ...reach,
  advantage,
  replications: number,
  /** A run's overall figures and any `regret`, or in a static sweep those of `solve`. */
  figures,
  /** In a static sweep, each node's figures too. */
  nodes: list(fields({ id: text, figures })).optional(),
  warnings,
});

/** `text` is as written; `number` is in base units, where the value is a number or a quantity. */
const value = fields({ text, number: number.nullable() });

const parameter = fields({
  /** A dotted path into the scenario. */
  path: text,
  values: list(value, 1),
});

/** The question of `jocad search`, and its answers. */
const search = fields({
  figure: text,
  side: z.enum(['under', 'over']),
  /** In base units. */
  target: number,
  /** Whether a figure equal to the target misses it. */
  isStrict: z.boolean(),
  wanted: z.enum(['least', 'greatest']),
  answers: list(
    fields({
      policy: text,
      /** The least or greatest value tried whose mean meets the target; null if none does. */
      value: value.nullable(),
      /** The nearest values tried at which the figure's interval excludes the target, if any. */
      low: value.nullable(),
      high: value.nullable(),
      /** At `value`. */
      figure: estimate.nullable(),
      /** False if no value meets the target, or the first one does. */
      isBracketed: z.boolean(),
    }),
  ),
});

export const sweepSchema = fields({
  format: z.literal('jocad-sweep'),
  ...heading,
  /** Whether the points were simulated, or only solved in the static model. */
  mode: z.enum(['simulated', 'static']),
  parameters: list(parameter),
  rows: list(row),
  /** Units that failed; their points have no row for that policy. */
  failures: list(fields({ unit: text, message: text })),
  /** Only of a search, whose rows are the values that each policy has tried. */
  search: search.optional(),
}).refine(({ parameters, rows }) =>
  rows.every(
    ({ point }) =>
      point.length === parameters.length &&
      parameters.every(({ values }, index) => point[index] < values.length),
  ),
);

export type SweepResults = z.output<typeof sweepSchema>;
export type Search = z.output<typeof search>;
export type SweepRow = z.output<typeof row>;
export type SweepParameter = z.output<typeof parameter>;
