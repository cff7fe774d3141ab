import { VERSION } from '../core/version.js';
import type { Warning, WarningLog } from '../core/warnings.js';
import type { LoadedScenario } from '../scenario/load.js';

/** What every stored result begins with: enough to tell what it is and to make it again. */
export interface Heading<Format extends string> {
  readonly format: Format;
  /** Of the format. */
  readonly version: 1;
  /** The version of the package that wrote it. */
  readonly jocad: string;
  readonly title: string | null;
  readonly seed: number;
  /** The scenario's keys in base units. Paths in it are relative to the scenario's file. */
  readonly scenario: object;
  /** Of the inputs and the study as a whole; each policy has its own too. Absent before 0.1.1. */
  readonly warnings?: readonly Warning[];
}

export function headingOf<Format extends string>(
  format: Format,
  { settings }: LoadedScenario,
  warnings: readonly Warning[],
): Heading<Format> {
  const { title = null, seed } = settings;
  return { format, version: 1, jocad: VERSION, title, seed, scenario: settings, warnings };
}

/** The warnings that a study of one point, which is any but a sweep, starts with. */
export function studyWarnings({ warnings, settings, document }: LoadedScenario): WarningLog {
  const log = warnings.copy();
  if (settings.sweep)
    log.warn(document.located(['sweep'], 'This has no effect except in a sweep.'));
  return log;
}
