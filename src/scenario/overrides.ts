import { normalize } from 'node:path';
import { isObject } from '../formats/text/json.js';
import { defaultName, isCodeFile } from '../plugins/user-code.js';
import type { Document } from './document.js';

/** What the command line or a program changes in a scenario before it is checked. */
interface Overrides {
  /** Replaces the policies. A name that the scenario has keeps its settings there. */
  readonly policies?: readonly string[];
  /** For every policy. */
  readonly delivery?: string;
  /** Dotted paths to the values that they are given. */
  readonly values?: readonly (readonly [string, unknown])[];
  /** The policies, where neither the scenario nor `policies` names any. */
  readonly defaultPolicies?: readonly string[];
}

export function withOverrides(document: Document, overrides: Overrides): Document {
  if (!isObject(document.data)) return document;
  for (const [path, value] of overrides.values ?? []) document = withValue(document, path, value);
  const listed = document.valueAt(['policies']) ?? overrides.defaultPolicies ?? [];
  const isChanged = overrides.policies ?? overrides.delivery ?? overrides.defaultPolicies;
  if (!Array.isArray(listed) || !isChanged) return document;

  const entries = listed.map((entry: unknown) => (isObject(entry) ? entry : { policy: entry }));
  const named = (name: string): object =>
    entries.find((entry) => String(entry.name ?? entry.policy) === name) ??
    entries.find((entry) => nameOf(entry) === name) ??
    entries.find(({ policy }) => isCodeFile(policy) && normalize(policy) === normalize(name)) ?? {
      policy: name,
    };
  const chosen = overrides.policies ? [...new Set(overrides.policies)].map(named) : entries;
  const { delivery } = overrides;
  return withValue(
    document,
    'policies',
    delivery ? chosen.map((entry) => ({ ...entry, delivery })) : chosen,
  );
}

/** Where a mapping may be written as one bare value, the key that this value stands for. */
const SHORT_FORMS: ReadonlyMap<string, string> = new Map([
  ...['topology', 'contents', 'demand'].map((key) => [key, 'file'] as const),
  ...['requests', 'mobility'].map((key) => [key, 'trace'] as const),
  ...['backhaul', 'access', 'link', 'uplink'].map((key) => [key, 'bandwidth'] as const),
  ['policies', 'policy'],
]);

/** A copy with `value` at a dotted path. In a list, digits are an index, else an id, a name, or `*`. */
export function withValue(document: Document, path: string, value: unknown): Document {
  const steps = path.split('.');
  const put = (holder: unknown, depth: number, holderKey: string): unknown => {
    if (depth === steps.length) return value;
    const step = steps[depth];
    if (Array.isArray(holder)) {
      const index = /^\d+$/.test(step)
        ? Number(step)
        : holder.findIndex((item) => nameOf(item) === step);
      if (step === '*' || (index >= 0 && index < holder.length)) {
        return holder.map((item: unknown, at) =>
          step === '*' || at === index ? put(item, depth + 1, holderKey) : item,
        );
      }
      const list = steps.slice(0, depth).join('.');
      throw document.error(
        ['sweep', path],
        `The list ${list} has no item "${step}". Use an index from 0, an id, a name or *.`,
      );
    }
    const mapping = mappingOf(holder, holderKey);
    return {
      ...mapping,
      [step]: put(Object.hasOwn(mapping, step) ? mapping[step] : undefined, depth + 1, step),
    };
  };
  return document.withData(put(document.data, 0, ''));
}

/** What is written under `key`, as a mapping. `none` is a policy's name, and elsewhere nothing. */
function mappingOf(value: unknown, key: string): Record<string, unknown> {
  if (isObject(value)) return value;
  const shortKey = SHORT_FORMS.get(key);
  const isNothing =
    value === undefined || value === null || (value === 'none' && key !== 'policies');
  return shortKey === undefined || isNothing ? {} : { [shortKey]: value };
}

function nameOf(item: unknown): string {
  if (!isObject(item)) return defaultName(String(item));
  const name: unknown = item.id ?? item.name ?? defaultName(String(item.policy));
  return String(name);
}
