// Joins the compiled command line into a few files, because Node takes far longer to load its
// modules one by one than a small run takes. The library uses dist/ as it is.
import { readFileSync, rmSync } from 'node:fs';
import { build } from 'rolldown';

const { dependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
const zodLicence = readFileSync('node_modules/zod/LICENSE', 'utf8');

rmSync('dist/bin', { recursive: true, force: true });

/** The main thread's code is bundled apart, so that it loads nothing that only the others need. */
function bundle(input, groups = []) {
  return build({
    input,
    platform: 'node',
    // Of the libraries only zod is taken in: every scenario needs it, and it is a hundred modules.
    external: Object.keys(dependencies).flatMap((name) =>
      name === 'zod' ? [] : new RegExp(`^${name}(/|$)`),
    ),
    output: {
      dir: 'dist/bin',
      // Each group takes its file with all that it imports.
      codeSplitting: { groups },
      footer: ({ moduleIds }) =>
        moduleIds.some((id) => id.includes('zod')) ? `/* zod: ${zodLicence}*/` : '',
    },
  });
}

await bundle({ jocad: 'dist/cli/main.js' });
await bundle(
  {
    'command-thread': 'dist/cli/command-thread.js',
    'task-thread': 'dist/study/threads/task-thread.js',
  },
  [
    { name: 'terminal', test: /cli.exit-status\.js/, priority: 1 },
    { name: 'scenario', test: /cli.(run|open-scenario)\.js/ },
  ],
);
