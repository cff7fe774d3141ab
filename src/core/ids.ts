/** Stands for "no such id" wherever a dense index is expected. */
export const NONE = -1;

/** Opaque text ids, numbered densely from 0. */
export interface Ids {
  readonly count: number;
  name(index: number): string;
  /** The index of `name`, or NONE. */
  find(name: string): number;
}

/** Numbers ids in the order in which they are first added. */
export class IdList implements Ids {
  private readonly names: string[] = [];
  private readonly indexes = new Map<string, number>();

  constructor(names: Iterable<string> = []) {
    for (const name of names) this.add(name);
  }

  get count(): number {
    return this.names.length;
  }

  add(name: string): number {
    let index = this.indexes.get(name);
    if (index === undefined) {
      index = this.names.push(name) - 1;
      this.indexes.set(name, index);
    }
    return index;
  }

  name(index: number): string {
    return this.names[index];
  }

  find(name: string): number {
    return this.indexes.get(name) ?? NONE;
  }
}

/** The ids `prefix`1, `prefix`2, ... without storing them. */
export function numberedIds(prefix: string, count: number): Ids {
  const name = (index: number): string => `${prefix}${index + 1}`;
  return {
    count,
    name,
    find(text) {
      const index = Number(text.slice(prefix.length)) - 1;
      const inRange = Number.isInteger(index) && index >= 0 && index < count;
      return inRange && name(index) === text ? index : NONE;
    },
  };
}
