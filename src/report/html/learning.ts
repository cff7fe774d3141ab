import type { StoredRun } from '../../study/run-results.js';
import { regretSeries } from '../charts/run.js';
import type { PolicyStyles } from '../charts/styles.js';
import { LEARNT_NOTE, learntTable } from '../learnt.js';
import { measures, MISSING } from '../measures.js';
import { note } from './blocks.js';
import type { Section } from './page.js';
import { policyColumn } from './policies.js';
import { numberColumn, table, textColumn } from './table.js';

/** What the policies learnt, and their regret, where the run has either. */
export function learningSections(results: StoredRun, styles: PolicyStyles): Section[] {
  const { policies, regretAgainst } = results;
  const { rows, columns } = learntTable(policies);
  const others = policies.filter(({ name, regret }) => regret && name !== regretAgainst);
  const sections: Section[] = [];
  if (rows.length > 0) {
    const chosen = columns.map(({ label, text }) =>
      textColumn(label, (policy: (typeof rows)[number]) => text(policy) ?? MISSING),
    );
    const blocks = [note(LEARNT_NOTE), table(rows, [policyColumn(styles), ...chosen])];
    sections.push({ title: 'Learning', blocks });
  }
  if (others.length > 0) {
    const blocks = [
      note(`By how much a policy's delays add up to more than those of ${regretAgainst}.`),
      table(others, [policyColumn(styles), numberColumn(measures.regret, (row) => row.regret)]),
      [regretSeries(results, styles)],
    ];
    sections.push({ title: 'Regret', blocks });
  }
  return sections;
}
