import js from '@eslint/js';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** A folder of src/ imports only from the rows above its own. */
const layers = [
  ['core'],
  ['model'],
  ['placement', 'eviction', 'routing'],
  ['workload', 'mobility', 'transfer'],
  ['simulation'],
  ['formats'],
  ['plugins'],
  ['scenario'],
  ['study'],
  ['report'],
  ['cli', 'library'],
];

const importRules = layers.flatMap((row, depth) =>
  row.map((folder) => {
    const forbidden = layers
      .slice(depth)
      .flat()
      .filter((other) => other !== folder);
    const regex = `^(\\.\\.\\x2f)+(${[...forbidden, 'index'].join('|')})(\\x2f|\\.js$)`;
    const message = `src/${folder} may import only from the layers above it.`;
    return {
      files: [`src/${folder}/**`],
      rules: {
        'no-restricted-imports': ['error', { patterns: [{ regex, message }] }],
        'no-restricted-syntax': [
          'error',
          { selector: `ImportExpression[source.value=/${regex}/]`, message },
        ],
      },
    };
  }),
);

export default typescript.config(
  { ignores: ['dist', '.tap', 'results', 'test/fixtures'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ['src/**/*.ts'],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
    },
  },
  ...importRules,
);
