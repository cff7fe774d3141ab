import { isatty } from 'node:tty';
import { parentPort } from 'node:worker_threads';
import { printable } from '../core/printable.js';
import { formatDuration } from '../core/units.js';
import { onFile } from '../formats/files.js';
import { writeUnlessClosed } from '../formats/output.js';

const BAR_WIDTH = 30;
const REDRAW_MS = 100;
/** Before this, the time that is left is mostly noise. */
const ESTIMATE_AFTER_MS = 1000;
const FIRST_LOG_MS = 5000;
const MAX_LOG_GAP_MS = 600_000;
const CLEAR_LINE = '\r\x1b[K';
const STDOUT = 1;
const STDERR = 2;

export interface TerminalText {
  readonly descriptor: typeof STDOUT | typeof STDERR;
  readonly text: string;
  /** Whether the next text replaces it. */
  readonly isProgress?: boolean;
}

const warned = new Set<string>();
let isBarShown = false;

/** Only the main thread has the streams that know a terminal's encoding. */
export function writeToTerminal(message: TerminalText): void {
  if (parentPort) return parentPort.postMessage(message);
  const { descriptor, text, isProgress = false } = message;
  if (isBarShown) process.stderr.write(CLEAR_LINE);
  (descriptor === STDOUT ? process.stdout : process.stderr).write(text);
  isBarShown = isProgress;
}

/** A reader that has seen enough, such as head, is no failure. */
function write(descriptor: TerminalText['descriptor'], text: string): void {
  if (isatty(descriptor)) writeToTerminal({ descriptor, text });
  else writeUnlessClosed(descriptor, text);
}

/** A line on standard error. */
export function tell(message: string): void {
  try {
    write(STDERR, `${message.split('\n').map(printable).join('\n')}\n`);
  } catch {
    // There is nowhere left to report it, and the work is worth more than the message.
  }
}

/** Says each thing once. */
export function warn(message: string): void {
  if (!warned.has(message)) tell(`warning: ${message}`);
  warned.add(message);
}

export function print(text: string): void {
  onFile('write', 'standard output', () => write(STDOUT, `${text}\n`));
}

export function printJson(value: unknown): void {
  print(JSON.stringify(value));
}

/** Gives a function that shows the share of the work that is done: in a bar, or in a log's lines. */
export function progressBar(label: string): (share: number) => void {
  const started = performance.now();
  if (!isatty(STDERR)) {
    const log = progressLog(label, tell);
    return (share) => log(share, performance.now() - started);
  }
  let drawn = started;
  return (share) => {
    const now = performance.now();
    if (now - drawn < REDRAW_MS) return;
    drawn = now;
    const text = progressLine(label, share, now - started);
    writeToTerminal({ descriptor: STDERR, text, isProgress: true });
  };
}

/** Says early how long the work will take, and again at growing intervals. Short work gets no line. */
export function progressLog(
  label: string,
  say: (line: string) => void,
): (share: number, elapsedMs: number) => void {
  let dueMs = FIRST_LOG_MS;
  return (share, elapsedMs) => {
    const leftMs = elapsedMs * (1 / share - 1);
    if (elapsedMs < dueMs || share <= 0 || leftMs < FIRST_LOG_MS) return;
    dueMs = elapsedMs + Math.min(2 * elapsedMs, MAX_LOG_GAP_MS);
    const [taken, left] = [elapsedMs, leftMs].map((ms) => formatDuration(Math.round(ms / 1000)));
    say(`${label}: ${Math.floor(100 * share)}% after ${taken}, about ${left} left.`);
  };
}

export function progressLine(label: string, share: number, elapsedMs: number): string {
  const bar = '#'.repeat(Math.round(share * BAR_WIDTH)).padEnd(BAR_WIDTH, '-');
  const secondsLeft = Math.ceil((elapsedMs / 1000) * (1 / share - 1));
  const hasEstimate = share > 0 && elapsedMs >= ESTIMATE_AFTER_MS;
  const left = hasEstimate ? `, ${formatDuration(secondsLeft)} left` : '';
  return `${label} [${bar}] ${Math.floor(100 * share)}%${left}`;
}
