import { lstatSync, readFileSync } from 'node:fs';
import { basename, dirname, extname, join } from 'node:path';
import { InputError } from '../core/errors.js';
import { PACKAGE_FOLDER } from '../core/package-folder.js';
import { onFile } from '../formats/files.js';
import { writeFileAtomic } from '../formats/output.js';
import { isCodeFile } from '../plugins/user-code.js';
import { EXAMPLES_FOLDER } from './examples.js';
import { print } from './terminal.js';

/** Writes a scenario, or a policy if the file's ending is a language's. */
export function run(file: string, { policy }: { readonly policy?: string }): void {
  if (policy !== undefined && (!isCodeFile(policy) || isCodeFile(file))) {
    const problem = 'Name one policy file that ends in .py, .js or .mjs, like --policy mine.py.';
    throw new InputError(problem, { key: '--policy' });
  }
  if (isCodeFile(file)) {
    writeNew({ [file]: starterPolicy(file) });
    return print(`Wrote ${file}. Simulate it with: jocad run SCENARIO --policy ${file}`);
  }
  const scenario = readFileSync(join(EXAMPLES_FOLDER, 'starter.yaml'), 'utf8');
  if (policy === undefined) {
    writeNew({ [file]: scenario });
    return print(`Wrote ${file}. Simulate it with: jocad run ${file}`);
  }
  const beside = join(dirname(file), basename(policy));
  if (basename(policy) !== policy && join(policy) !== beside) {
    const problem = `It is written beside the scenario, so give only its name: ${basename(policy)}.`;
    throw new InputError(problem, { key: '--policy' });
  }
  const path = `./${basename(policy)}`;
  const entry = `policy: ${/^[\w./-]+$/.test(path) ? path : JSON.stringify(path)}`;
  writeNew({
    [file]: scenario
      .replace('\npolicies:\n', () => `\npolicies:\n  - ${entry}\n    options: { memory: 0.5 }\n`)
      .replace(/^# (sweep:)\n# /m, '$1\n'),
    [beside]: starterPolicy(policy),
  });
  print(`Wrote ${file} and ${beside}. Simulate them with: jocad run ${file}`);
}

function starterPolicy(file: string): string {
  const name = extname(file) === '.py' ? 'starter.py' : 'starter.js';
  return readFileSync(join(PACKAGE_FOLDER, 'examples', name), 'utf8');
}

function writeNew(texts: Readonly<Record<string, string>>): void {
  for (const file of Object.keys(texts)) {
    if (!onFile('write', file, () => lstatSync(file, { throwIfNoEntry: false }))) continue;
    const other = isCodeFile(file) ? `other${extname(file)}` : 'mine.yaml';
    throw new InputError(`It exists already. Name another file, like \`jocad init ${other}\`.`, {
      file,
    });
  }
  for (const [file, text] of Object.entries(texts)) writeFileAtomic(file, text);
}
