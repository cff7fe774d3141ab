import { quote } from '../core/errors.js';
import { isCodeFile } from '../plugins/user-code.js';
import type { Mobility } from '../simulation/activity/activity.js';
import { entryOf } from './extensions.js';
import type { LoadContext } from './load-context.js';
import { mobilityModels, placedNodes, type ModelEntry } from './mobility-models.js';
import { mobilityPluginOf } from './plugins.js';
import { traceKeys } from './schema/files.js';
import { suggestion } from './suggestion.js';

const TRACE_KEYS = [...Object.keys(traceKeys), 'maxGap', 'match'];
const POSITION_TRACE_KEYS = ['hysteresis', 'fit'];
const HANDOVER_KEYS = ['handover', 'handoverDelay'];

export function namesModel({ settings }: LoadContext): boolean {
  return (settings.mobility?.model ?? 'none') !== 'none';
}

export function builtInModelOf({ settings, mobilityTrace }: LoadContext): ModelEntry | undefined {
  return mobilityTrace ? undefined : entryOf(mobilityModels, settings.mobility?.model ?? 'none');
}

/** Whether users are placed by coordinates, so that a node without any has no users of its own. */
export function movesByPosition(context: LoadContext): boolean {
  return (
    context.mobilityTrace?.kind === 'positions' ||
    builtInModelOf(context)?.keys.includes('area') === true
  );
}

export async function mobilityOf(context: LoadContext): Promise<Mobility | undefined> {
  const { mobilityTrace: trace, network, extensions } = context;
  const settings = context.settings.mobility;
  if (!settings) return undefined;
  const scope = context.scope.in('mobility');
  const keepOnly = (keys: readonly string[], reason: string): void =>
    scope.warnOfUnused(
      Object.keys(settings).filter((key) => !keys.includes(key)),
      reason,
    );
  if (movesByPosition(context) && !placedNodes(network).some(Boolean)) {
    throw scope.error(
      'These users move by position, but no node has one. Add `position` to the nodes.',
    );
  }
  if (settings.handover === 'finish' && !context.settings.outages) {
    scope.warnOfUnused(['handoverDelay'], 'with handover: finish');
  }
  if (trace) {
    const positionKeys = trace.kind === 'positions' ? POSITION_TRACE_KEYS : [];
    keepOnly([...TRACE_KEYS, ...HANDOVER_KEYS, ...positionKeys], `with a trace of ${trace.kind}`);
    return { trace, hysteresis: settings.hysteresis ?? 0, fit: settings.fit ?? false };
  }

  const { model: name = 'none' } = settings;
  if (name === 'none') {
    keepOnly(
      ['model', ...(context.settings.outages ? HANDOVER_KEYS : [])],
      'without a mobility model or trace',
    );
    return undefined;
  }
  const own = entryOf(extensions.mobilityModels, name);
  if (!own && isCodeFile(name)) {
    keepOnly(['model', ...HANDOVER_KEYS, 'options', 'files'], 'with a model of your own');
    return mobilityPluginOf(context, settings);
  }
  const entry = own ? { keys: [], build: () => own } : entryOf(mobilityModels, name);
  if (!entry) {
    const known = ['none', ...Object.keys({ ...mobilityModels, ...extensions.mobilityModels })];
    throw scope.in('model').error(`There is no model ${quote(name)}. ${suggestion(name, known)}`);
  }
  keepOnly(['model', ...HANDOVER_KEYS, ...entry.keys], `with the ${name} model`);
  return { model: entry.build(settings, scope, network) };
}
