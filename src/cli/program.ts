import { Command } from 'commander';
import { VERSION } from '../core/version.js';
import type { Arguments, CommandName } from './commands.js';
import { addExportCommands } from './export-commands.js';
import { addFileFlags } from './file-flags.js';
import { addScenarioFlags, JOBS_HELP } from './scenario-flags.js';
import { addStudyCommands } from './study-commands.js';
import { print, tell } from './terminal.js';

const JSON_HELP = 'print one JSON document instead of tables';

export function program(execute: (name: CommandName, args: Arguments) => void): Command {
  const jocad = new Command('jocad')
    .description('A discrete-event simulator for cooperative edge caching.')
    .version(VERSION)
    .configureOutput({
      writeOut: (text) => print(text.trimEnd()),
      writeErr: (text) => tell(text.trimEnd()),
    })
    .exitOverride();
  const command = (name: string, summary: string): Command =>
    jocad.command(name).description(summary);

  command('init', 'write a commented starter scenario, or a starter policy')
    .argument('[file]', 'where to write it; a .py, .js or .mjs file gets a policy', 'scenario.yaml')
    .option('--policy <file>', 'also write a policy, like mine.py, and list it in the scenario');

  addScenarioFlags(command('run', 'simulate a scenario and compare its policies'))
    .option('--out <dir>', 'write results, time series, placements and a report')
    .option('--log <file>', 'write a CSV row per request (one policy, one replication)')
    .option('--jobs <n>', JOBS_HELP)
    .option('--json', JSON_HELP);

  addScenarioFlags(command('solve', "place contents and evaluate the paper's static model"))
    .option('--per-node', 'also print each node')
    .option('--out <dir>', 'write results, placements that `fixed` can load, and a report')
    .option('--lp <file>', 'write the problem as an LP file instead of solving it')
    .option('--json', JSON_HELP);

  addScenarioFlags(
    command('validate', 'set the static and the queueing model beside the simulation'),
  )
    .option('--loads <list>', 'also try these multiples of the request rate, like 0.5,1,2, or auto')
    .option('--per-node', 'print each node even in a large network')
    .option('--out <dir>', 'write results and a report')
    .option('--jobs <n>', JOBS_HELP)
    .option('--json', JSON_HELP);

  addStudyCommands(jocad);

  command('paper', "repeat the paper's experiments and check its claims; run it again to resume")
    .option('--out <dir>', 'where to keep finished units, results and the report', 'results/paper')
    .option('--seeds <n>', 'how many instances to average over', '5')
    .option('--jobs <n>', JOBS_HELP)
    .option('--json', JSON_HELP);

  command('report', 'rebuild the report in a results folder').argument('<dir>');

  addExportCommands(jocad);

  addFileFlags(command('inspect', 'say what a trace or topology file holds'))
    .argument('<files...>')
    .option('--json', JSON_HELP);

  addFileFlags(command('convert', "rewrite a trace or topology in jocad's plain formats"))
    .argument('<files...>')
    .requiredOption('--out <file>', 'where to write it');

  addScenarioFlags(
    command('generate', 'write a synthetic workload as traces, with a scenario that replays them'),
  ).requiredOption('--out <dir>', 'where to write them');

  command('schema', 'print the JSON Schema of scenario files, for editors');

  // The Python package's environments start this, and talk to it over standard input and output.
  jocad.command('environment', { hidden: true }).argument('<scenario>');

  for (const each of jocad.commands) {
    const name = each.name() as CommandName;
    each.action(() => execute(name, [...(each.processedArgs as unknown[]), each.opts()]));
  }
  return jocad;
}
