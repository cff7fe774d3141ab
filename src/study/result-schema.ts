/*
 * What the schemas of stored results share. Those schemas define the result types, and check a
 * results.json that is read back. A field that is new since 0.1.0 must be optional or have a
 * default, so that older folders still open.
 */
import * as z from 'zod';
import type { Estimate } from '../core/statistics.js';
import type { Warning } from '../core/warnings.js';
import { TimeZone } from '../core/time-zone.js';
import { isObject } from '../formats/text/json.js';
import { ORIGIN } from '../model/network.js';
import { associations } from '../model/zones.js';
import type { NamedPlacement } from '../scenario/placement-file.js';
import { placementSchema } from '../scenario/schema/scenario.js';
import type { Advantage } from './fairness.js';

type Fields<Shape extends z.ZodRawShape> = z.ZodReadonly<z.ZodObject<Shape>>;
type List<Item extends z.ZodType> = z.ZodReadonly<z.ZodArray<Item>>;

/** A read-only object. Keys that the shape lacks are kept, but are not part of its type. */
export function fields<Shape extends z.ZodRawShape>(shape: Shape): Fields<Shape> {
  const object: z.ZodObject<Shape> = z.looseObject(shape);
  return object.readonly();
}

export function list<Item extends z.ZodType>(item: Item, minLength = 0): List<Item> {
  return z.array(item).min(minLength).readonly();
}

/** A name from a list that grows from release to release, so that any text is accepted. */
export function openEnum<Name extends string>(): z.ZodType<Name> {
  return z.custom<Name>((value) => typeof value === 'string');
}

export const number = z.number();
export const text = z.string();
/** Null where there is nothing to average. */
export const figure = number.nullable();
/** A number that need not be finite. JSON stores such a one as null. */
export const anyNumber: z.ZodType<number> = figure.transform((value) => value ?? NaN);
export const estimate: z.ZodType<Estimate> = z.object({ mean: figure, ci95: figure });
/** Null for a policy without one, and in results from before 0.2.0. */
export const advantage = openEnum<Advantage>().nullable().default(null);
export const placement: z.ZodType<NamedPlacement> = placementSchema;
export const warnings: z.ZodType<readonly Warning[]> = list(
  fields({ kind: openEnum<Warning['kind']>(), message: text }),
);

function hasValidZone(scenario: object): boolean {
  if (!('zone' in scenario)) return true;
  try {
    const { zone } = scenario;
    return typeof zone === 'string' && Number.isFinite(new TimeZone(zone).offsetAt(0));
  } catch {
    return false;
  }
}

/** What stored results begin with, after their `format`: enough to make them again. */
export const heading = {
  /** Of the format. */
  version: z.literal(1),
  /** The version of the package that wrote it. */
  jocad: text,
  title: text.nullable(),
  seed: number,
  /** The scenario's keys in base units. Paths in it are relative to the scenario's file. */
  scenario: z.custom<object>(isObject).refine(hasValidZone, { path: ['zone'] }),
  /** Of the inputs and the study as a whole; each policy has its own too. Absent before 0.2.0. */
  warnings: warnings.optional(),
};

export type Heading<Format extends string> = z.output<Fields<typeof heading>> & {
  readonly format: Format;
};

/** Beside `delivery`, the keys that say who may serve a policy's requests. */
export const reach = {
  hops: z.union([number, z.literal('all')]).default(1),
  association: z.enum(associations).default('nearest'),
};

export const networkOutline = fields({
  /** Or the first gateway. An index into `nodes`, as are the ends of channels; the origin is -1. */
  baseStation: z.int().min(0),
  /** Whether that node is the only gateway, and is linked to all others. */
  isStar: z.boolean().default(true),
  nodes: list(
    fields({
      id: text,
      storage: number,
      position: fields({ x: number, y: number }).nullable(),
      /** Metres: the outer radius of each ring, or else the range alone. */
      radii: list(number).optional(),
    }),
  ),
  channels: list(
    fields({
      kind: z.enum(['backhaul', 'link', 'access']),
      from: z.int().min(ORIGIN),
      /** The receiving node; for an access channel, the node whose users receive. */
      to: z.int().min(ORIGIN),
      /** Bit/s, and null where unlimited. */
      capacity: figure,
    }),
  ),
}).refine(
  ({ baseStation, nodes, channels }) =>
    baseStation < nodes.length &&
    channels.every(({ kind, from, to }) =>
      [from, to].every((end) => end < nodes.length && (end >= 0 || kind === 'backhaul')),
    ),
);

export type NetworkOutline = z.output<typeof networkOutline>;
