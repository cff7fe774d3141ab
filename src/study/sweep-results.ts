import * as z from 'zod';
import { estimate, fields, heading, list, number, text, warnings } from './result-schema.js';

const figures = z.record(text, estimate).readonly();

/** One point and policy. */
const row = fields({
  /** Per parameter, an index into its values. */
  point: list(z.int().min(0)),
  policy: text,
  replications: number,
  /** A run's overall figures, or in a static sweep those of `solve`. */
  figures,
  /** In a static sweep, each node's figures too. */
  nodes: list(fields({ id: text, figures })).optional(),
  warnings,
});

const parameter = fields({
  /** A dotted path into the scenario. */
  path: text,
  /** `text` is as written; `number` is in base units, where the value is a number or a quantity. */
  values: list(fields({ text, number: number.nullable() }), 1),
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
}).refine(({ parameters, rows }) =>
  rows.every(
    ({ point }) =>
      point.length === parameters.length &&
      parameters.every(({ values }, index) => point[index] < values.length),
  ),
);

export type SweepResults = z.output<typeof sweepSchema>;
export type SweepRow = z.output<typeof row>;
export type SweepParameter = z.output<typeof parameter>;
