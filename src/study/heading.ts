import { VERSION } from '../core/version.js';
import type { Scenario } from '../scenario/load.js';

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
}

export function headingOf<Format extends string>(
  format: Format,
  { settings }: Scenario,
): Heading<Format> {
  const { title = null, seed } = settings;
  return { format, version: 1, jocad: VERSION, title, seed, scenario: settings };
}
