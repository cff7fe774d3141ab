import { grown } from '../core/arrays.js';
import { NONE } from '../core/ids.js';
import type { Random } from '../core/random.js';

/** Hears of each change of cell. `from` is NONE for an arrival, `to` for a departure. */
export type OnMove = (user: number, from: number, to: number) => void;

/** A user's record: its last cell, its first cell, and its place among those present. */
const CELL = 0;
const HOME = 1;
const PLACE = 2;
const FIELDS = 3;

/** Who is in which cell. */
export class Whereabouts {
  /** The number of users who have arrived and not left. */
  present = 0;
  private records = new Int32Array(16 * FIELDS).fill(NONE);
  /** Until a user leaves or comes out of turn, the users present are simply the first so many. */
  private isInOrder = true;
  private presentUsers = new Int32Array(16);

  /** @param isPinned Whether users stay at home wherever they are put. */
  constructor(
    private readonly onMove: OnMove,
    private readonly isPinned = false,
  ) {}

  /** The last cell, even after leaving; NONE before arriving. */
  cellOf(user: number): number {
    return this.records[user * FIELDS + CELL] ?? NONE;
  }

  /** A user's home is the first cell that it was in. */
  homeOf(user: number): number {
    return this.records[user * FIELDS + HOME] ?? NONE;
  }

  /** Someone must be present. */
  randomUser(random: Random): number {
    const place = random.integer(this.present);
    return this.isInOrder ? place : this.presentUsers[place];
  }

  put(user: number, cell: number): void {
    const at = user * FIELDS;
    if (at >= this.records.length) this.records = grown(this.records, at + FIELDS, NONE);
    const { records } = this;
    const from = records[at + PLACE] === NONE ? NONE : records[at + CELL];
    if (this.isPinned && records[at + HOME] !== NONE) cell = records[at + HOME];
    if (from === cell) return;
    if (from === NONE) {
      if (this.present === this.presentUsers.length)
        this.presentUsers = grown(this.presentUsers, 0);
      this.isInOrder &&= user === this.present;
      this.presentUsers[this.present] = user;
      records[at + PLACE] = this.present++;
      if (records[at + HOME] === NONE) records[at + HOME] = cell;
    }
    records[at + CELL] = cell;
    this.onMove(user, from, cell);
  }

  remove(user: number): void {
    const place = this.records[user * FIELDS + PLACE] ?? NONE;
    if (place === NONE) return;
    this.isInOrder = false;
    const last = this.presentUsers[--this.present];
    this.presentUsers[place] = last;
    this.records[last * FIELDS + PLACE] = place;
    this.records[user * FIELDS + PLACE] = NONE;
    this.onMove(user, this.cellOf(user), NONE);
  }
}
