import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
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

for (const page of [
  'guide-replay',
  'guide-mobility',
  'guide-network',
  'guide-validate',
  'guide-figures',
  'load-aware',
  'guide-own-policy',
]) {
  const needs = page === 'guide-own-policy' ? needsPython : {};
  t.test(`the commands of ${page} run from an empty folder`, needs, async (t) => {
    const folder = folderWith(t);
    for (const { language, code } of blocksOf(`docs/${page}.md`)) {
      const [, file] = /^# (\S+\.yaml)\n/.exec(code) ?? [];
      if (file) writeFileSync(join(folder, file), code);
      for (const line of language === 'sh' ? code.trim().split('\n') : []) {
        const { status, stderr } = jocad(shortened(line.split(' ').slice(1)), folder);
        t.equal(status, 0, line, { stderr });
      }
    }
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

t.test('every link leads to a file and a heading', async (t) => {
  const anchorOf = (heading) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .trim()
      .replaceAll(' ', '-');
  for (const page of [
    'README.md',
    ...readdirSync(join(root, 'docs')).map((file) => `docs/${file}`),
  ]) {
    const links = page.endsWith('.md')
      ? read(page).matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)
      : [];
    for (const [link, file, anchor] of links) {
      const target = file ? join(dirname(page), file) : page;
      const hasAnchor = () =>
        read(target)
          .match(/^#+ .*/gm)
          .map(anchorOf)
          .includes(anchor);
      t.ok(existsSync(join(root, target)) && (!anchor || hasAnchor()), `${page}: ${link}`);
    }
  }
});
