import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import t from 'tap';
import ts from 'typescript';
import { root } from './support.js';

/** The files that a file imports, for types alone or on demand too. */
function importsOf(file, text) {
  const names = ts.preProcessFile(text).importedFiles.map(({ fileName }) => fileName);
  return names
    .filter((name) => name.startsWith('.'))
    .map((name) => join(dirname(file), name.replace(/\.js$/, '.ts')));
}

/** One cycle for each back edge of a depth-first search. */
function cyclesOf(texts) {
  const cycles = [];
  const seen = new Set();
  const visit = (file, path) => {
    if (path.includes(file)) cycles.push([...path.slice(path.indexOf(file)), file].join(' -> '));
    if (seen.has(file)) return;
    seen.add(file);
    for (const next of importsOf(file, texts[file])) visit(next, [...path, file]);
  };
  for (const file of Object.keys(texts)) visit(file, []);
  return cycles;
}

t.test('no file of src/ is in an import cycle', async (t) => {
  const sample = { 'a.ts': "import type { B } from './b.js';", 'b.ts': "await import('./a.js');" };
  t.same(cyclesOf(sample), ['a.ts -> b.ts -> a.ts']);

  const folder = join(root, 'src');
  const files = readdirSync(folder, { recursive: true }).filter((file) => file.endsWith('.ts'));
  const texts = files.map((file) => [file, readFileSync(join(folder, file), 'utf8')]);
  t.same(cyclesOf(Object.fromEntries(texts)), []);
});
