import type { CollectorClass } from './collector.js';
import { DisturbanceCollector } from './disturbances.js';
import { HopCollector } from './hops.js';
import { LinkCollector } from './links.js';
import { PeakWindowCollector } from './peak-window.js';
import { RadioCollector } from './radio.js';
import { ServiceCollector } from './service.js';
import { TotalBackhaulCollector } from './total-backhaul.js';
import { VolumeCollector } from './volume.js';

/** Their figures reach the results, the CSV files and sweeps, in this order. */
export const collectors = [
  ServiceCollector,
  LinkCollector,
  VolumeCollector,
  DisturbanceCollector,
  PeakWindowCollector,
  HopCollector,
  RadioCollector,
  TotalBackhaulCollector,
] as const satisfies readonly CollectorClass[];

type Any = InstanceType<(typeof collectors)[number]>;
type Found = ReturnType<Any['finish']>;
type AllOf<Union> = (Union extends unknown ? (part: Union) => void : never) extends (
  all: infer All,
) => void
  ? { readonly [Name in keyof All]: All[Name] }
  : never;

export type OverallFigures = AllOf<Extract<Found, { overall: unknown }>['overall']>;
export type NodeFigures = AllOf<Extract<Found, { nodes: unknown }>['nodes'][number]>;
export type LinkFigures = AllOf<Extract<Found, { links: unknown }>['links'][number]>;
export type WindowFigures = AllOf<ReturnType<Extract<Any, { window: unknown }>['window']>>;
