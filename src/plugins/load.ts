/* Nothing of a language is loaded until a scenario names a file in it. */
import { realpathSync } from 'node:fs';
import type { Mobility } from '../simulation/activity/activity.js';
import type { UserCode } from './user-code.js';

export async function loadCode(file: string): Promise<UserCode> {
  const path = realpathSync(file);
  return file.endsWith('.py')
    ? new (await import('./python/code.js')).PythonCode(path)
    : new (await import('./javascript/code.js')).JavaScriptCode(path);
}

export async function loadMobility(
  file: string,
  title: string,
  options: Record<string, unknown>,
): Promise<Pick<UserCode, 'files'> & { readonly mobility: Mobility }> {
  const { mobilityIn } = await import('./javascript/mobility.js');
  return mobilityIn(realpathSync(file), title, options);
}
