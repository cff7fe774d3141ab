import { existsSync } from 'node:fs';
import { isAbsolute, join, relative, resolve, sep } from 'node:path';
import { InputError, quote } from '../core/errors.js';
import { isCodeFile } from '../plugins/user-code.js';
import { Document } from '../scenario/document.js';
import { loadScenario, type LoadedScenario } from '../scenario/load.js';
import { withOverrides } from '../scenario/overrides.js';
import { parseData } from '../scenario/parse.js';
import { EXAMPLES_FOLDER } from './examples.js';
import type { ScenarioFlags } from './scenario-flags.js';
import { warn } from './terminal.js';

/** The scenario file with the flags' changes. A bare name that is no file may be an example's. */
export async function openDocument(
  file: string,
  flags: ScenarioFlags,
  defaultPolicies?: readonly string[],
): Promise<Document> {
  const example = join(EXAMPLES_FOLDER, `${file}.yaml`);
  const isExample = !existsSync(file) && /^[\w/-]+$/.test(file) && existsSync(example);
  const document = await Document.read(isExample ? example : file, warn);
  const { delivery } = flags;
  const policies = flags.policy?.map((policy) => asInScenario(policy, document));
  return withOverrides(document, {
    policies,
    delivery,
    defaultPolicies,
    values: flags.set?.map(assignment),
  });
}

export async function openScenario(
  file: string,
  flags: ScenarioFlags,
  defaultPolicies?: readonly string[],
): Promise<LoadedScenario> {
  return loadScenario(await openDocument(file, flags, defaultPolicies), { warn });
}

/** A file on the command line is found from the current folder, and else from the scenario's. */
function asInScenario(policy: string, { folder }: Document): string {
  if (!isCodeFile(policy) || isAbsolute(policy) || !existsSync(policy)) return policy;
  return resolve(folder) === resolve() ? policy : relative(folder, policy).replaceAll(sep, '/');
}

function assignment(text: string): [string, unknown] {
  const [, path, value] = /^([^=]+)=(.*)$/s.exec(text) ?? [];
  if (path !== undefined) return [path, parseData(value, '--set')];
  throw new InputError(`${quote(text)} is not key=value. Write it like seed=2.`, { key: '--set' });
}
