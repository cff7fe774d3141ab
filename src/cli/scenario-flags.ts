import { Option, type Command } from 'commander';
import { strategyNames } from '../routing/strategies.js';

/** The flags of every command that takes a scenario. */
export interface ScenarioFlags {
  readonly policy?: readonly string[];
  readonly delivery?: string;
  readonly set?: readonly string[];
}

export const collect = (value: string, earlier: readonly string[] = []): string[] => [
  ...earlier,
  value,
];

export function addScenarioFlags(command: Command): Command {
  return command
    .argument('<scenario>', 'a scenario file, or the name of an example such as week')
    .option(
      '--policy <name>',
      "use this policy, or the one in a .py or .js file, instead of the scenario's list; repeatable",
      collect,
    )
    .addOption(
      new Option('--delivery <rule>', 'the delivery rule of every policy').choices(strategyNames),
    )
    .option('--set <key=value>', 'change a key, like topology.storage=2GB; repeatable', collect);
}

export const JOBS_HELP = 'the most threads to use (default: one per core)';
