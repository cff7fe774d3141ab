import type { Command } from 'commander';
import { addScenarioFlags, JOBS_HELP } from './scenario-flags.js';

export function addStudyCommands(jocad: Command): void {
  const sweepCommand = (name: string, summary: string): Command =>
    addScenarioFlags(jocad.command(name).description(summary))
      .requiredOption('--out <dir>', 'where to keep finished units, results.csv and the report')
      .option('--static', 'solve the static model at each point instead of simulating')
      .option('--json', 'print one JSON document instead of tables');

  sweepCommand('sweep', "run every point of a scenario's `sweep`; run it again to resume")
    .option('--jobs <n>', JOBS_HELP)
    .option('--shard <i/n>', 'run only the i-th of n shares, for `jocad merge` to join')
    .option('--queue <url>', 'let `jocad worker` processes do the work, through this Redis');

  sweepCommand('merge', "join the folders of a sweep's shards into its results").argument(
    '<folders...>',
    'what the shards were given as --out',
  );

  addScenarioFlags(jocad.command('search'))
    .description('find the least value of a key at which a figure meets a target')
    .requiredOption('--key <path>', 'what to vary, like topology.storage')
    .requiredOption('--from <value>', 'one end of its range, like 100MB')
    .requiredOption('--to <value>', 'the other end, like 20GB')
    .requiredOption('--target <condition>', "like 'p95Delay<10s' or 'hitRate>=60%'")
    .option('--greatest', 'find the greatest such value, as for a request rate')
    .option('--tolerance <share>', 'how close to come to a value that misses the target', '2%')
    .option('--out <dir>', 'keep finished units, results.csv and a report; run it again to resume')
    .option('--static', 'solve the static model at each value instead of simulating')
    .option('--jobs <n>', JOBS_HELP)
    .option('--json', 'print one JSON document instead of sentences');

  jocad
    .command('worker')
    .description('run the units of sweeps from a queue, until stopped')
    .requiredOption('--queue <url>', 'the Redis server, like redis://host:6379')
    .option('--jobs <n>', JOBS_HELP)
    .option('--inputs <dir>', "the folder that a scenario's paths are relative to on this machine")
    .option('--allow-code', 'also take units that run a .py or .js file; trust all who can submit')
    .option('--lease <duration>', 'how long a silent worker keeps its units', '30s');
}
