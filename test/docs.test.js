import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import t from 'tap';
import { needsPython } from './plugins/support.js';
import { folderWith, jocad, root } from './support.js';

const read = (page) => readFileSync(join(root, page), 'utf8');
const blocksOf = (page) =>
  [...read(page).matchAll(/^```(\w+)\n([^]*?)^```/gm)].map(([, language, code]) => ({
    language,
    code,
  }));

/** One replication runs the same code in a fraction of the time. */
const shortened = (args) =>
  ['run', 'sweep', 'validate'].includes(args[0]) ? [...args, '--set', 'replications=1'] : args;

/**
 * Does what a reader of `page` would: saves the files that name themselves in a comment, and runs the
 * commands. Returns each block of text on the page with what the command before it printed.
 */
function follow(t, page, folder, adapt = (args) => args) {
  const outputs = [];
  let printed = '';
  for (const { language, code } of blocksOf(`docs/${page}.md`)) {
    const [, file, continued] = /^# (\S+\.yaml)(, continued)?\n/.exec(code) ?? [];
    if (file) writeFileSync(join(folder, file), code, { flag: continued ? 'a' : 'w' });
    if (language === 'text') outputs.push({ shown: code, printed });
    for (const line of language === 'sh' ? code.trim().split('\n') : []) {
      const { status, stdout, stderr } = jocad(adapt(line.split(' ').slice(1)), folder);
      t.equal(status, 0, line, { stderr });
      printed = stdout;
    }
  }
  return outputs;
}

t.test('the tutorial gives what it shows, and the guide to figures goes on from it', async (t) => {
  const folder = folderWith(t);
  const outputs = follow(t, 'tutorial', folder);
  t.equal(outputs.length, 2);
  for (const { shown, printed } of outputs) t.equal(printed.slice(0, shown.length), shown);

  jocad('plot results --y meanDelay --label lru=LRU --out delay.svg'.split(' '), folder);
  t.equal(readFileSync(join(folder, 'delay.svg'), 'utf8'), read('docs/tutorial-delay.svg'));

  follow(t, 'guide-figures', folder);
});

for (const page of [
  'guide-replay',
  'guide-mobility',
  'guide-network',
  'guide-validate',
  'load-aware',
  'guide-own-policy',
]) {
  const needs = page === 'guide-own-policy' ? needsPython : {};
  t.test(`the commands of ${page} run from an empty folder`, needs, async (t) => {
    follow(t, page, folderWith(t), shortened);
  });
}

t.test("the library's examples run", async (t) => {
  for (const { code } of blocksOf('docs/library.md')) {
    const options = { cwd: root, encoding: 'utf8' };
    t.match(spawnSync(process.execPath, ['--input-type=module', '-e', code], options), {
      status: 0,
      stderr: /^$/,
      stdout: /\d\.\d/,
    });
  }
});

const docs = readdirSync(join(root, 'docs')).map((file) => `docs/${file}`);
const pages = [...readdirSync(root), ...docs].filter((file) => file.endsWith('.md'));
const proseOf = (page) => read(page).replace(/^```[^]*?^```/gm, '');

const anchorsOf = (page) =>
  proseOf(page)
    .match(/^#+ .*/gm)
    .map((heading) =>
      heading
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .trim()
        .replaceAll(' ', '-'),
    );

/** The addresses of inline links and of references; undefined for a reference that is not defined. */
function addressesOf(page) {
  const prose = proseOf(page).replace(/`[^`]*`/g, '');
  const definitions = [...prose.matchAll(/^\[(.+)\]: (\S+)$/gm)];
  const defined = new Map(definitions.map(([, name, address]) => [name, address]));
  return [...prose.matchAll(/\]\(([^)]*)\)|\]\[([^\]]*)\]/g)].map(([link, inline, name]) => ({
    link,
    address: inline ?? defined.get(name),
  }));
}

function targetOf(page, address) {
  const [file, anchor] = address.split('#');
  return { file: file ? relative(root, join(root, dirname(page), file)) : page, anchor };
}

/** Tests use no network, so a web address is checked only for its form. */
function leadsSomewhere(page, address) {
  if (/^https?:/.test(address)) return URL.canParse(address) && !/\s/.test(address);
  const { file, anchor } = targetOf(page, address);
  return existsSync(join(root, file)) && (!anchor || anchorsOf(file).includes(anchor));
}

t.test('every link leads to a file and a heading', async (t) => {
  for (const page of pages) {
    for (const { link, address } of addressesOf(page)) {
      t.ok(address && leadsSomewhere(page, address), `${page}: ${link}`);
    }
  }
});

t.test('the index links to every page, and some page to every picture', async (t) => {
  const index = 'docs/README.md';
  const linkedFrom = (page) =>
    addressesOf(page).map(({ address = '' }) => targetOf(page, address).file);
  const [listed, linked] = [linkedFrom(index), pages.flatMap(linkedFrom)];
  for (const file of docs.filter((file) => file !== index)) {
    t.ok((file.endsWith('.md') ? listed : linked).includes(file), file);
  }
});
