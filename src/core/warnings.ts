import { normalize, sep } from 'node:path';
import type { Warn } from './errors.js';

/** Why a result may not mean what it seems to. docs/results.md lists the kinds. */
export interface Warning {
  readonly kind:
    | 'input'
    | 'precision'
    | 'search'
    | 'saturated'
    | 'overloaded-at-peak'
    | 'sparse-window'
    | 'no-requests'
    | 'held-nothing'
    | 'too-large'
    | 'no-effect'
    | 'out-of-range'
    | 'default-epochs';
  readonly message: string;
}

/** Tells the user each warning as it arises, and keeps it for the saved results. */
export class WarningLog {
  private readonly byMessage = new Map<string, Warning>();

  /** @param folder The scenario's. Kept paths are relative to it, so results are the same anywhere. */
  constructor(
    private readonly folder: string,
    private readonly tell: Warn,
  ) {}

  readonly warn = (message: string, kind: Warning['kind'] = 'input'): void => {
    this.tell(message);
    this.keep(message, kind);
  };

  /** For a warning that the user has been told already. */
  keep(text: string, kind: Warning['kind'] = 'input'): void {
    const prefix = normalize(this.folder + sep);
    const message = text.replace(/^(\.[/\\])+/, '');
    const local = message.startsWith(prefix) ? message.slice(prefix.length) : message;
    this.byMessage.set(local, { kind, message: local });
  }

  list(): Warning[] {
    return [...this.byMessage.values()];
  }

  copy(): WarningLog {
    const copy = new WarningLog(this.folder, this.tell);
    this.byMessage.forEach((warning, message) => copy.byMessage.set(message, warning));
    return copy;
  }
}

/** The first warning of each kind. Saturation implies an overload at the peak. */
export function distinctWarnings(warnings: readonly Warning[]): Warning[] {
  const byKind = new Map<Warning['kind'], Warning>();
  for (const warning of warnings) if (!byKind.has(warning.kind)) byKind.set(warning.kind, warning);
  if (byKind.has('saturated')) byKind.delete('overloaded-at-peak');
  return [...byKind.values()];
}
