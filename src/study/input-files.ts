import type { LoadedScenario } from '../scenario/load.js';

/** The scenario's own file, if it has one, and every file that it refers to. */
export function inputFilesOf({
  document,
  files,
}: Pick<LoadedScenario, 'document' | 'files'>): string[] {
  return document.file === undefined ? [...files] : [document.file, ...files];
}
