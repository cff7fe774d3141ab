import { gather, grown } from '../core/arrays.js';
import { NONE } from '../core/ids.js';
import type { Track } from './itinerary.js';

/** Called at each change of cell. `from` is NONE for an arrival, `to` for a departure. */
export type MoveListener = (user: number, from: number, to: number) => void;

/** A user's record: its last cell, its first cell, and its index in `presentUsers`. */
const CELL = 0;
const HOME = 1;
const INDEX = 2;
const FIELDS = 3;

/** Who is in which cell. */
export class UserLocations {
  /** The number of users who have arrived and not left. */
  present = 0;
  private records = new Int32Array(16 * FIELDS).fill(NONE);
  /** Whether `presentUsers` is still 0, 1, 2, ..., which saves `pick` a cache miss. */
  private isInOrder = true;
  private presentUsers = new Int32Array(16);

  /**
   * @param isPinned Whether users stay at home wherever they are put.
   * @param tracker Hears of each step of an itinerary, before any change of cell.
   */
  constructor(
    private readonly onMove: MoveListener,
    private readonly isPinned = false,
    readonly tracker?: { onTrack(user: number, track: Track): void },
  ) {}

  /** The last cell, even after leaving; NONE before arriving. */
  cellOf(user: number): number {
    return this.records[user * FIELDS + CELL] ?? NONE;
  }

  /** A user's home is the first cell that it was in. */
  homeOf(user: number): number {
    return this.records[user * FIELDS + HOME] ?? NONE;
  }

  /** The present user that a uniform number stands for. Someone must be present. */
  pick(uniform: number): number {
    const index = (uniform * this.present) | 0;
    return this.isInOrder ? index : this.presentUsers[index];
  }

  /** The cells or homes of the users whom every `step`-th of some numbers picks. */
  pickAll(uniforms: Float64Array, step: number, areHomes: boolean, into: Int32Array): void {
    for (let at = 0; at < into.length; at++) into[at] = uniforms[at * step] * this.present;
    if (!this.isInOrder) gather(this.presentUsers, into);
    for (let at = 0; at < into.length; at++)
      into[at] = into[at] * FIELDS + (areHomes ? HOME : CELL);
    gather(this.records, into);
  }

  put(user: number, cell: number): void {
    const at = user * FIELDS;
    if (at >= this.records.length) this.records = grown(this.records, at + FIELDS, NONE);
    const { records } = this;
    const from = records[at + INDEX] === NONE ? NONE : records[at + CELL];
    if (this.isPinned && records[at + HOME] !== NONE) cell = records[at + HOME];
    if (from === cell) return;
    if (from === NONE) {
      if (this.present === this.presentUsers.length)
        this.presentUsers = grown(this.presentUsers, 0);
      this.isInOrder &&= user === this.present;
      this.presentUsers[this.present] = user;
      records[at + INDEX] = this.present++;
      if (records[at + HOME] === NONE) records[at + HOME] = cell;
    }
    records[at + CELL] = cell;
    this.onMove(user, from, cell);
  }

  remove(user: number): void {
    const index = this.records[user * FIELDS + INDEX] ?? NONE;
    if (index === NONE) return;
    this.isInOrder = false;
    const last = this.presentUsers[--this.present];
    this.presentUsers[index] = last;
    this.records[last * FIELDS + INDEX] = index;
    this.records[user * FIELDS + INDEX] = NONE;
    this.onMove(user, this.cellOf(user), NONE);
  }
}
