import type { Mobility } from '../../simulation/activity/activity.js';
import { locating, UserCodeError } from '../failure.js';
import { innerModel, type MobilityModel } from '../mobility.js';
import { JavaScriptCode } from './code.js';
import { userError } from './traceback.js';

export async function mobilityIn(
  file: string,
  title: string,
  options: Record<string, unknown>,
): Promise<{ files: ReadonlySet<string>; mobility: Mobility }> {
  const code = new JavaScriptCode(file);
  const modelOf = (exported: unknown, fail: (error: UserCodeError) => never): Mobility => ({
    model: innerModel(exported as MobilityModel, options, (step) => {
      try {
        return step();
      } catch (error) {
        return fail(error instanceof UserCodeError ? error : userError(error));
      }
    }),
  });
  // `generate` and the check of a scenario use this copy outside any run.
  const loaded = modelOf(await code.exported('mobility'), ({ message }) => {
    throw new UserCodeError(`${title} failed:\n${message}`);
  });
  return {
    files: code.files,
    mobility: {
      ...loaded,
      forRun: async (run) => modelOf(await code.exported('mobility', run), locating(title, run)),
    },
  };
}
