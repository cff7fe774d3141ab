import * as z from 'zod';
import { InputError, quote } from '../../core/errors.js';
import * as v from './values.js';

/** A positive number in the base unit, or with one of `units`, each of which converts to that. */
function quantity(
  example: string,
  units: Readonly<Record<string, (value: number) => number>>,
): z.ZodType<number, number | string> {
  return v.scalar((value) => {
    const [, digits, unit] =
      /^([-+]?[\d.]+(?:e[-+]?\d+)?)\s*([a-z/]*)$/i.exec(`${value}`.trim().replace('−', '-')) ?? [];
    const [, convert] =
      Object.entries({ '': Number, ...units }).find(
        ([name]) => name.toLowerCase() === unit?.toLowerCase(),
      ) ?? [];
    const number = convert?.(Number(digits)) ?? NaN;
    if (number > 0 && number < Infinity && unit !== 'MW') return number;
    throw new InputError(`${quote(String(value))} is not known here. Write it like ${example}.`);
  });
}

const fromDecibels = (decibels: number): number => 10 ** (decibels / 10);
const watts = {
  W: Number,
  mW: (value: number) => value / 1000,
  dBW: fromDecibels,
  dBm: (value: number) => fromDecibels(value - 30),
};

const shannon = v.section({
  power: quantity('30dBm or 1W', watts).describe('What the node sends with.'),
  width: quantity('20MHz', {
    Hz: Number,
    kHz: (value) => 1e3 * value,
    MHz: (value) => 1e6 * value,
    GHz: (value) => 1e9 * value,
  }).describe('Of the channel.'),
  noise: quantity('-95dBm, for the whole channel', watts).describe('Over the whole channel.'),
  exponent: v.between(1, 10).describe('Of the path loss.'),
  range: v.distance,
  loss: quantity('40dB', { dB: fromDecibels }).optional().describe('At 1 m; none by default.'),
  tolerance: v.share
    .optional()
    .describe("By how much a ring's rate may differ from the formula's."),
});

const rings = z
  .array(v.section({ within: v.distance, bandwidth: v.bandwidth }))
  .min(1, 'List at least one ring.')
  .refine(
    (list) => list.every(({ within }, index) => index === 0 || within > list[index - 1].within),
    'Each `within` must exceed the one before it. List the innermost ring first.',
  );

export const ratesSchema = z.union([rings, shannon]);

export type ShannonSettings = z.output<typeof shannon>;
