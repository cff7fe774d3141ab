/** Where an error lies in the user's input. */
export interface InputLocation {
  readonly file?: string;
  readonly line?: number;
  /** A dotted path into a scenario, a column or a flag. */
  readonly key?: string;
}

/** An error in the user's input. The command line prints its message and exits with 2. */
export class InputError extends Error {
  override readonly name = 'InputError';

  /** @param problem The cause and the remedy, in whole sentences. */
  constructor(
    readonly problem: string,
    readonly place: InputLocation = {},
  ) {
    super(withLocation(problem, place));
  }

  /** The same error, with the parts of its place that it lacks taken from `outer`. */
  within(outer: InputLocation): InputError {
    return this.place.file === undefined
      ? new InputError(this.problem, { ...outer, ...this.place })
      : this;
  }
}

/** Receives something that the user should know but that does not stop the work. */
export type Warn = (message: string) => void;

/** Formats as `file:line: key: text`, leaving out what is unknown. */
export function withLocation(text: string, { file, line, key }: InputLocation): string {
  const location = file !== undefined && line !== undefined ? `${file}:${line}` : file;
  return [location, key, text].filter((part) => part !== undefined && part !== '').join(': ');
}

/** Users' text inside a message: quoted, escaped and cut short. */
export function quote(text: string): string {
  return JSON.stringify(text.length > 80 ? `${text.slice(0, 77)}...` : text);
}
