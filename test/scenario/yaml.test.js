import fc from 'fast-check';
import t from 'tap';
import { yamlText } from '../../dist/formats/yaml.js';
import { Document } from '../../dist/scenario/document.js';
import { parseData } from '../../dist/scenario/parse.js';

function linesIn(lines, paths) {
  const text = lines.join('\n');
  const document = new Document(parseData(text, 'a.yaml'), '.', 'a.yaml', text);
  return paths.map((path) => document.locationOf(path.split('.')).line);
}

t.test('a key has its own line, or that of the nearest key around it', async (t) => {
  const lines = [
    '# a comment',
    'a: b',
    'b:',
    '  # another',
    '  - x',
    '  -',
    '  - c: 1',
    '    "007": &shared',
    '      d: 2',
    '  - { e: f,',
    '      f: [x,',
    '        x] }',
    'g:',
    '  <<: *shared',
    '  h: |',
    '    i: text',
    '  i:',
    '  1e3: 4',
  ];
  const expected = {
    a: 2,
    b: 3,
    'b.0': 5,
    'b.2': 7,
    'b.2.007': 8,
    'b.2.007.d': 9,
    'b.2.absent': 7,
    'b.3.f': 11,
    'b.3.f.1': 12,
    'g.d': 13,
    'g.i': 17,
    'g.1e3': 18,
    absent: undefined,
  };
  t.strictSame(linesIn(lines, Object.keys(expected)), Object.values(expected));
});

t.test('keys in JSON have lines too', async (t) => {
  const lines = JSON.stringify({ a: [1, { b: 2 }], c: 3 }, null, '\t').split('\n');
  t.strictSame(linesIn(lines, ['a', 'a.0', 'a.1', 'a.1.b', 'c']), [2, 3, 4, 5, 8]);
});

t.test('what is written loads again the same', async (t) => {
  const ids = ['007', '7', '1e3', '1e-7', '1e+21', 'true', 'null', '~', '', '<<', 'a: b', '#', '-'];
  const text = fc.oneof(fc.constantFrom(...ids), fc.string({ unit: 'binary' }), fc.string());
  const number = fc.double({ noNaN: true, noDefaultInfinity: true }).map((value) => value + 0);
  const value = fc.oneof(text, number, fc.constantFrom(1e-7, 1e21, true, null));
  const data = fc.dictionary(text, fc.array(value), { noNullPrototype: true });
  for (const sample of fc.sample(data, { seed: 1, numRuns: 200 })) {
    t.strictSame(parseData(yamlText(sample), 'a.yaml'), sample);
  }
  t.equal(yamlText({ id: '007', absent: undefined, latency: 1e-7 }), 'id: "007"\nlatency: 1e-7\n');
});
