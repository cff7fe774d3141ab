import { formatDuration } from '../core/units.js';

const BAR_WIDTH = 30;
const REDRAW_MS = 100;
const CLEAR_LINE = '\r\x1b[K';

const warned = new Set<string>();
let isBarShown = false;

function clearProgress(): void {
  if (isBarShown) process.stderr.write(CLEAR_LINE);
  isBarShown = false;
}

/** A line on standard error. Control characters in users' text must not reach the terminal. */
export function tell(message: string): void {
  clearProgress();
  process.stderr.write(`${message.replace(/[^\P{Cc}\n]/gu, '?')}\n`);
}

/** Says each thing once. */
export function warn(message: string): void {
  if (!warned.has(message)) tell(`warning: ${message}`);
  warned.add(message);
}

export function print(text: string): void {
  clearProgress();
  process.stdout.write(`${text}\n`);
}

export function printJson(value: unknown): void {
  print(JSON.stringify(value));
}

/** Gives a function that draws the share of the work that is done, if there is a terminal. */
export function progressBar(label: string): (share: number) => void {
  const started = performance.now();
  let drawn = started;
  return (share) => {
    const now = performance.now();
    if (!process.stderr.isTTY || now - drawn < REDRAW_MS) return;
    drawn = now;
    const bar = '#'.repeat(Math.round(share * BAR_WIDTH)).padEnd(BAR_WIDTH, '-');
    const secondsLeft = Math.ceil(((now - started) / 1000) * (1 / share - 1));
    const left = share > 0.02 ? `, ${formatDuration(secondsLeft)} left` : '';
    process.stderr.write(`${CLEAR_LINE}${label} [${bar}] ${Math.floor(100 * share)}%${left}`);
    isBarShown = true;
  };
}
