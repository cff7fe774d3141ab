/* From the keys that name a file of code to the parts that a run makes of it. */
import { existsSync, realpathSync } from 'node:fs';
import { join, relative } from 'node:path';
import { InputError, quote } from '../core/errors.js';
import type { Catalogue } from '../model/catalogue.js';
import { pluginEstimator } from '../plugins/estimator.js';
import { pluginCaches } from '../plugins/eviction.js';
import { UserCodeError } from '../plugins/failure.js';
import { loadCode, loadMobility } from '../plugins/load.js';
import { pluginSolver } from '../plugins/placement.js';
import { pluginStrategy } from '../plugins/routing.js';
import { defaultName, isCodeFile, setupOf, soleMethod } from '../plugins/user-code.js';
import type { Method, Plugin, Role, UserCode } from '../plugins/user-code.js';
import type { Mobility } from '../simulation/activity/activity.js';
import type { PlacementPolicy, ReactivePolicy } from '../simulation/experiment.js';
import { withoutReserve } from '../simulation/reserve/split.js';
import type { KeyPath } from './document.js';
import { entryOf } from './extensions.js';
import type { LoadContext } from './load-context.js';
import type { MobilitySettings, PolicySettings } from './schema/scenario.js';

export interface PolicyPlugins
  extends
    Partial<Pick<PlacementPolicy, 'createSolver' | 'createEstimate'>>,
    Partial<Pick<ReactivePolicy, 'createCaches' | 'createStrategy'>> {
  readonly name: string;
  /** The entry's keys that have an effect because it names a file. */
  readonly keys: readonly string[];
}

/** What the files that an entry of `policies` names supply to it. */
export async function policyPluginsOf(
  context: LoadContext,
  index: number,
  settings: PolicySettings,
  catalogue: Catalogue,
): Promise<PolicyPlugins> {
  const { extensions, network, scope, streams } = context;
  const reserve = settings.reserve ?? context.settings.epochs?.reserve ?? 0;
  const entry = ['policies', index];
  const isRegistered = entryOf({ ...extensions.solvers, ...extensions.caches }, settings.policy);
  const name = settings.name ?? (isRegistered ? settings.policy : defaultName(settings.policy));

  const open = async (
    role: Role,
    at: KeyPath,
    file = '',
  ): Promise<(Plugin & { method: Method }) | undefined> => {
    const given = entryOf(extensions.code, file);
    if (!given && !isCodeFile(file)) return undefined;
    return withKeyInErrors(context, at, file, async () => {
      const code =
        given ?? withFilesListed(context, at, await loadCode(scope.in(...at).findFile(file)));
      const title = `The ${role === 'policy' ? '' : `${role} of the `}policy ${quote(name)}`;
      const plugin = { code, title, options: { ...settings.options }, network, catalogue };
      const methods = await code.methodsOf(role, setupOf(plugin, 0, streams('own', role)));
      return { ...plugin, method: soleMethod(role, methods) };
    });
  };

  const policy = !isRegistered && (await open('policy', [...entry, 'policy'], settings.policy));
  const routing = await open('routing', [...entry, 'delivery'], settings.delivery);
  const estimator = await (settings.estimator
    ? open('estimator', [...entry, 'estimator'], settings.estimator)
    : open('estimator', ['epochs', 'estimator'], context.settings.epochs?.estimator));
  if (settings.files) scope.in(...entry, 'files').findFiles(settings.files);
  return {
    name,
    keys: policy || routing || estimator ? ['options', 'files'] : [],
    ...(policy &&
      (policy.method === 'place'
        ? {
            createSolver: (run) =>
              pluginSolver({ ...policy, network: withoutReserve(network, reserve) }, run),
          }
        : { createCaches: (run) => pluginCaches(policy, run) })),
    createEstimate: estimator && ((run) => pluginEstimator(estimator, run)),
    createStrategy: routing && ((run) => pluginStrategy(routing, run)),
  };
}

/** The model in the file that `mobility.model` names. */
export function mobilityPluginOf(
  context: LoadContext,
  { model: file = '', options, files }: MobilitySettings,
): Promise<Mobility> {
  const at = ['mobility', 'model'];
  const scope = context.scope.in(...at);
  if (file.endsWith('.py'))
    throw scope.error('A mobility model must be JavaScript. From Python, write a mobility trace.');
  if (files) context.scope.in('mobility', 'files').findFiles(files);
  return withKeyInErrors(context, at, file, async () => {
    const title = `The mobility model ${quote(file)}`;
    const code = await loadMobility(scope.findFile(file), title, { ...options });
    return withFilesListed(context, at, code).mobility;
  });
}

/** Adds the code's files to the scenario's inputs. */
function withFilesListed<Code extends Pick<UserCode, 'files'>>(
  { code: inputs, scope }: LoadContext,
  at: KeyPath,
  code: Code,
): Code {
  const { folder } = scope.document;
  /** From the scenario's folder, unless a link on the way makes that another file. */
  const spelled = (file: string): string => {
    const path = join(folder, relative(realpathSync(folder), file));
    return existsSync(path) && realpathSync(path) === file ? path : file;
  };
  inputs.push({ at, files: () => [...code.files].map(spelled).sort() });
  return code;
}

async function withKeyInErrors<T>(
  { scope }: LoadContext,
  at: KeyPath,
  file: string,
  load: () => Promise<T>,
): Promise<T> {
  try {
    return await load();
  } catch (error) {
    const { document } = scope;
    if (error instanceof UserCodeError)
      throw new UserCodeError(document.located(at, `${file} failed to load:\n${error.message}`));
    if (!(error instanceof InputError) || error.place.key !== undefined) throw error;
    throw document.error(at, `${file}: ${error.problem}`);
  }
}
