/** A command's code loads only when it runs, which keeps small runs quick. */
export const commands = {
  convert: () => import('./convert.js'),
  environment: () => import('./environment.js'),
  generate: () => import('./generate.js'),
  init: () => import('./init.js'),
  inspect: () => import('./inspect.js'),
  merge: () => import('./merge.js'),
  paper: () => import('./paper.js'),
  plot: () => import('./plot.js'),
  report: () => import('./report.js'),
  run: () => import('./run.js'),
  schema: () => import('./schema.js'),
  search: () => import('./search.js'),
  solve: () => import('./solve.js'),
  sweep: () => import('./sweep.js'),
  table: () => import('./table.js'),
  validate: () => import('./validate.js'),
  worker: () => import('./worker.js'),
} satisfies Record<string, () => Promise<{ run: (...args: never[]) => unknown }>>;

export type CommandName = keyof typeof commands;

/** A command's arguments, and then its flags. */
export type Arguments = readonly unknown[];

export function isCommand(name: string): name is CommandName {
  return Object.hasOwn(commands, name);
}
