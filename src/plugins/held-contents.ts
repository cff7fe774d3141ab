import type { HeldContent } from './api.js';

type Entry = { -readonly [Key in keyof HeldContent]: HeldContent[Key] } & {
  older?: Entry;
  newer?: Entry;
  isReported: boolean;
};

/** What brings a copy of the list, such as Python's, up to date. */
interface HeldChanges {
  /** Whether the copy must first be emptied. */
  readonly isNew: boolean;
  readonly dropped: readonly number[];
  /** These move to the end, in this order. */
  readonly used: readonly (readonly [content: number, size: number, uses: number, time: number])[];
}

/** What one node holds, in order of last use. */
export class HeldContents {
  bytes = 0;
  private readonly entries = new Map<number, Entry>();
  private oldest?: Entry;
  private newest?: Entry;
  /** Absent until changes are first asked for. */
  private dropped?: number[];

  sizeOf(content: number): number | undefined {
    return this.entries.get(content)?.size;
  }

  add(content: number, size: number, time: number): void {
    const entry = { content, size, uses: 1, lastUse: time, isReported: false };
    this.entries.set(content, entry);
    this.bytes += size;
    this.append(entry);
  }

  use(content: number, time: number): void {
    const entry = this.entries.get(content) as Entry;
    entry.uses++;
    entry.lastUse = time;
    entry.isReported = false;
    this.unlink(entry);
    this.append(entry);
  }

  remove(content: number): void {
    const entry = this.entries.get(content) as Entry;
    this.entries.delete(content);
    this.bytes -= entry.size;
    this.unlink(entry);
    this.dropped?.push(content);
  }

  list(): HeldContent[] {
    const list: HeldContent[] = [];
    for (let at = this.oldest; at; at = at.newer)
      list.push({ content: at.content, size: at.size, uses: at.uses, lastUse: at.lastUse });
    return list;
  }

  /** Since the last call. What was used since then is the list's tail, so its length costs nothing. */
  takeChanges(): HeldChanges {
    const { dropped } = this;
    const used: HeldChanges['used'][number][] = [];
    for (let at = this.newest; at && !at.isReported; at = at.older) {
      at.isReported = true;
      used.push([at.content, at.size, at.uses, at.lastUse]);
    }
    this.dropped = [];
    return { isNew: !dropped, dropped: dropped ?? [], used: used.reverse() };
  }

  private append(entry: Entry): void {
    entry.older = this.newest;
    entry.newer = undefined;
    if (this.newest) this.newest.newer = entry;
    else this.oldest = entry;
    this.newest = entry;
  }

  private unlink({ older, newer }: Entry): void {
    if (older) older.newer = newer;
    else this.oldest = newer;
    if (newer) newer.older = older;
    else this.newest = older;
  }
}
