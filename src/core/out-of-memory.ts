/** What to tell the user, if `error` means that a thread's heap or the machine's memory is full. */
export function outOfMemoryMessage(error: unknown): string | undefined {
  if (!(error instanceof Error)) return undefined;
  const remedy = 'Look for a rate, count or duration that is far too large';
  if ((error as NodeJS.ErrnoException).code === 'ERR_WORKER_OUT_OF_MEMORY') {
    return `Out of memory. ${remedy}, or allow more, like NODE_OPTIONS=--max-old-space-size=8000 (in MB).`;
  }
  return error.message === 'Array buffer allocation failed'
    ? `Out of memory. ${remedy}, or lower --jobs.`
    : undefined;
}
