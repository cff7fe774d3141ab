import { join } from 'node:path';
import { paperText } from '../report/paper/terminal.js';
import { Document } from '../scenario/document.js';
import { reproducePaper, shareOfPaper } from '../study/paper/reproduce.js';
import { EXAMPLES_FOLDER } from './examples.js';
import { countOf, jobsOf } from './flag-values.js';
import { checkOutput, present, type OutputFlags } from './present.js';
import { progressBar, tell, warn } from './terminal.js';

interface PaperFlags extends OutputFlags {
  readonly out: string;
  readonly seeds: string;
  readonly jobs?: string;
}

const MAX_SEEDS = 1000;

export async function run(flags: PaperFlags): Promise<void> {
  const seeds = countOf('--seeds', flags.seeds, 'seeds', MAX_SEEDS);
  const jobs = jobsOf(flags.jobs);
  await checkOutput(flags, { format: 'jocad-paper', inputs: [] });
  const progress = progressBar('Reproducing');
  const results = await reproducePaper({
    seeds,
    open: (name) => Document.read(join(EXAMPLES_FOLDER, 'paper', `${name}.yaml`)),
    sweepOptions: (name) => ({
      folder: flags.out,
      jobs,
      warn,
      tell: (message) => tell(`${name}: ${message}`),
      onProgress: (share) => progress(shareOfPaper(name, share)),
    }),
  });
  await present(results, () => paperText(results), flags);
}
