import { CORE_SCHEMA, dump, Type } from 'js-yaml';

/** The scenario parser takes a number only as JavaScript spells it: `1e-7`, not `1.e-7`. */
const NUMBER = new Type('tag:yaml.org,2002:float', {
  kind: 'scalar',
  resolve: (text: string) => text.trim() !== '' && !Number.isNaN(Number(text)),
  predicate: (value) => typeof value === 'number',
  represent: (value: unknown) => (value === Infinity ? '.inf' : String(value)),
});

const MERGE = new Type('tag:yaml.org,2002:merge', {
  kind: 'scalar',
  resolve: (text) => text === '<<',
});

/** Text that one of these types would resolve, such as the id `007`, is written in quotes. */
const SCHEMA = CORE_SCHEMA.extend({ implicit: [NUMBER, MERGE] });

/** YAML that loads again as the same data. Keys whose value is undefined are left out. */
export function yamlText(data: unknown): string {
  return dump(data, {
    schema: SCHEMA,
    lineWidth: -1,
    noRefs: true,
    noCompatMode: true,
    quotingType: '"',
  });
}
