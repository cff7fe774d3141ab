import { lstatSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../core/errors.js';
import { onFile } from '../formats/files.js';
import { writeFileAtomic } from '../formats/output.js';
import { EXAMPLES_FOLDER } from './examples.js';
import { print } from './terminal.js';

export function run(file: string): void {
  if (onFile('write', file, () => lstatSync(file, { throwIfNoEntry: false }))) {
    throw new InputError('It exists already. Name another file, like `jocad init mine.yaml`.', {
      file,
    });
  }
  writeFileAtomic(file, readFileSync(join(EXAMPLES_FOLDER, 'starter.yaml'), 'utf8'));
  print(`Wrote ${file}. Simulate it with: jocad run ${file}`);
}
