/** A command's code loads only when it runs, which keeps `--help` and small runs quick. */
export function lazily(
  load: () => Promise<{ run: (...args: never[]) => unknown }>,
): (...args: unknown[]) => Promise<void> {
  return async (...args) => {
    const { run } = await load();
    await run(...(args as never[]));
  };
}
