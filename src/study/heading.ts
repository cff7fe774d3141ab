import { VERSION } from '../core/version.js';
import type { Warning, WarningLog } from '../core/warnings.js';
import type { LoadedScenario } from '../scenario/load.js';
import type { Heading } from './result-schema.js';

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
