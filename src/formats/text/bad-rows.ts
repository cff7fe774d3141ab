import { InputError } from '../../core/errors.js';
import { counted } from '../../core/units.js';
import { warnAbout } from '../options.js';
import type { Input } from './input.js';

/** An error that shows at one row but concerns the whole file, so the row is never skipped. */
export class FileError extends InputError {}

/** Stops at a file's first bad row, or counts them all if the user asked to skip them. */
export class BadRows {
  private count = 0;
  private first?: string;

  /** @param unit What the numbers given to `add` count. */
  constructor(
    private readonly input: Input,
    private readonly unit = 'line',
  ) {}

  /** Takes what reading a row threw. */
  add(error: unknown, position: number): void {
    if (!(error instanceof InputError) || error.place.file !== undefined) throw error;
    const { file, options } = this.input;
    const place =
      this.unit === 'line' ? { file, line: position } : { file, key: `${this.unit} ${position}` };
    if (error instanceof FileError) throw error.within(place);
    if (options.badRows !== 'skip') {
      const problem = `${error.problem} Mend the row, or skip such rows with \`badRows: skip\` (--skip-bad-rows).`;
      throw new InputError(problem, { ...place, ...error.place });
    }
    this.count++;
    this.first ??= `${this.unit} ${position}: ${error.message}`;
  }

  report(): void {
    if (!this.first) return;
    const warning = `Skipped ${counted(this.count, 'bad row')}. The first is ${this.first}`;
    warnAbout(this.input, warning);
    this.input.context.found?.({ skippedRows: this.count });
  }
}

/** Visits the items of a parsed document, where they have numbers but no lines. */
export function forEachItem<T>(
  input: Input,
  unit: string,
  items: readonly T[],
  visit: (item: T, index: number) => void,
): void {
  const badRows = new BadRows(input, unit);
  items.forEach((item, index) => {
    try {
      visit(item, index);
    } catch (error) {
      badRows.add(error, index + 1);
    }
  });
  badRows.report();
}
