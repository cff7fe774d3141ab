/**
 * Items that wait for a thread. Those of a group share costly preparation, such as a starting
 * placement, so a thread keeps to its group, and joins another's only when no group is untouched.
 */
export class Backlog<Item> {
  size: number;
  /** Groups and items are in reverse order, so that `pop` gives the next. */
  private readonly untouched: Item[][];
  private begun: Item[][] = [];

  constructor(items: readonly Item[], groupOf: (item: Item) => unknown) {
    const groups = new Map<unknown, Item[]>();
    for (const item of items) {
      const group = groups.get(groupOf(item));
      if (group) group.push(item);
      else groups.set(groupOf(item), [item]);
    }
    this.untouched = [...groups.values()].map((group) => group.reverse()).reverse();
    this.size = items.length;
  }

  /** Each item is yielded by exactly one of the generators that this returns. */
  *forOneThread(): Generator<Item> {
    let group: Item[] = [];
    while (this.size > 0) {
      if (group.length === 0) group = this.nextGroup();
      this.size--;
      yield group.pop() as Item;
    }
  }

  private nextGroup(): Item[] {
    this.begun = this.begun.filter((group) => group.length > 0);
    const fresh = this.untouched.pop();
    if (fresh) this.begun.push(fresh);
    return fresh ?? this.begun.reduce((most, group) => (group.length > most.length ? group : most));
  }
}
