// Joins the compiled command line into a few files, because Node takes far longer to load its
// modules one by one than a small run takes. The library and the threads use dist/ as it is.
import { readFileSync } from 'node:fs';
import { build } from 'rolldown';

const { dependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
const zodLicence = readFileSync('node_modules/zod/LICENSE', 'utf8');

await build({
  input: { jocad: 'dist/cli/main.js' },
  platform: 'node',
  // Of the libraries only zod is taken in: every scenario needs it, and it is a hundred modules.
  external: Object.keys(dependencies).flatMap((name) =>
    name === 'zod' ? [] : new RegExp(`^${name}(/|$)`),
  ),
  output: {
    dir: 'dist/bin',
    cleanDir: true,
    // Each group takes its file with all that it imports.
    codeSplitting: {
      groups: [
        { name: 'program', test: /cli.program\.js/, priority: 1 },
        { name: 'scenario', test: /cli.(run|open-scenario)\.js/ },
      ],
    },
    footer: ({ moduleIds }) =>
      moduleIds.some((id) => id.includes('zod')) ? `/* zod: ${zodLicence}*/` : '',
  },
});
