import { Option, type Command } from 'commander';
import { collect } from './scenario-flags.js';

/** The flags that choose what `plot` and `table` show. */
export interface SelectionFlags {
  readonly x?: string;
  readonly policy?: readonly string[];
  readonly where?: readonly string[];
  readonly label?: readonly string[];
}

export function addExportCommands(jocad: Command): void {
  const command = (name: string, summary: string): Command =>
    jocad
      .command(name)
      .description(summary)
      .argument('<dir>', 'a folder that a command wrote with --out')
      .option('--x <key>', 'what to show the figures against: a swept key, node, time or load')
      .option('--policy <name>', 'show only these policies, in this order; repeatable', collect)
      .option('--where <key=value>', 'show only these values of a key; repeatable', collect)
      .option('--label <name=text>', 'rename a policy, figure, key or value; repeatable', collect);

  const plot = command('plot', 'draw one chart of saved results, for a paper')
    .requiredOption('--y <figure>', 'what to draw, like meanDelay')
    .requiredOption('--out <file>', 'where to write it: a .pdf or .svg file');
  for (const axis of ['x', 'y']) {
    plot
      .option(`--${axis}-label <text>`, "the axis's whole label, like 'Delay (ms)'")
      .option(`--${axis}-range <from:to>`, 'like 0:10s; either end may be left out')
      .addOption(
        new Option(`--${axis}-scale <scale>`, 'by default, what suits the values').choices([
          'linear',
          'log',
        ]),
      );
  }
  plot
    .option('--width <length>', 'column, page, or a length in in, cm, mm or pt', 'column')
    .option('--font-size <points>', 'the size of all text', '8')
    .option('--font <file>', 'a TrueType or OpenType font to embed in a PDF, in place of Arimo');

  command('table', 'print a table of saved results, for a paper')
    .option('--figures <names>', 'its columns, separated by commas', 'meanDelay')
    .addOption(
      new Option('--format <format>', 'how to write it')
        .choices(['markdown', 'latex', 'csv'])
        .default('markdown'),
    );
}
