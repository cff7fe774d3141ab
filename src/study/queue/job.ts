import * as z from 'zod';
import { SCENARIO_LIMITS } from '../../scenario/limits.js';

export const QUEUE_NAME = 'jocad';

/** Beside BullMQ's own keys, so that one ACL pattern covers them all. */
export function keyOf(...parts: string[]): string {
  return ['bull', QUEUE_NAME, ...parts].join(':');
}

/**
 * A result has a key of its own, which expires. As a job's return value it would also be copied
 * into BullMQ's event stream, which never does.
 */
export function resultKeyOf(jobId: string): string {
  return keyOf('result', jobId);
}

/** What any version's job begins with. */
export const jobHeadingSchema = z.looseObject({
  format: z.literal('jocad-job'),
  /** The package version that made the job. Only that one may run it, so it versions the format. */
  jocad: z.string(),
  /** The workers that cannot run it. */
  declinedBy: z.array(z.string()).default([]),
});

/** A task without its folder, which each worker finds for itself. */
export const jobSchema = jobHeadingSchema.extend({
  mode: z.enum(['simulated', 'static']),
  /** As JSON text, which keeps its keys as they are. */
  scenario: z.string(),
  replication: z.int().min(0).max(SCENARIO_LIMITS.replications),
  inputs: z.array(z.object({ path: z.string(), sha256: z.string() })),
  /** Where the inputs may be: absolute, or relative to the worker's own folder. */
  folders: z.array(z.string()).min(1).max(10),
});

export type JobData = z.input<typeof jobSchema>;
