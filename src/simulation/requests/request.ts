import { NONE } from '../../core/ids.js';
import type { Motion } from '../../mobility/motion.js';
import type { Route } from '../../model/routes.js';
import type { Lookup } from '../../routing/strategy.js';
import type { RequestRecord } from '../activity/activity.js';
import type { Transfer } from '../transfer-manager.js';

/** A request from its making to its last byte. The objects are pooled. */
export class Request implements Lookup {
  /** When it was made: on the scenario's clock, and on the clock's `now`. */
  time = NaN;
  madeAt = NaN;
  /** These four are as in `RequestRecord`. */
  user = NONE;
  mover = NONE;
  content = NONE;
  bytes = NaN;
  /** The bytes that the user lacked at the last lookup. */
  remaining = NaN;
  /** Where the user is. */
  userCell = NONE;
  /** Where it was last looked up: `userCell`, its stand-in during an outage, or a holder in range. */
  cell = NONE;
  /** With radio: where the user was at `motionTime`, and the ring of `cell` that it is in now. */
  motion: Motion | undefined = undefined;
  motionTime = NaN;
  ring = 0;
  /** Whether `cell` was chosen as a holder in range, and so stays until the user leaves its range. */
  isAtHolder = false;
  /** Of the first lookup: whether `cell` was not the user's own, and whether it was out of range. */
  wasAtOtherNode = false;
  wasOutOfRange = false;
  /** Absent while no route is open. */
  transfer: Transfer | undefined = undefined;
  /** The route of the first lookup that found one. It decides between a hit and a miss. */
  firstRoute: Route | undefined = undefined;
  /** If that lookup joined a fetch, the rest of the route, which the request crosses by itself. */
  joinedRoute: Route | undefined = undefined;
  /** The window of the time series that it was made in; NONE during the warm-up. */
  window = NONE;
  /** 1 if nobody had requested its content before, else 0. */
  firstTimeRequests = 0;
  /** Whether a lookup found no open route. Waiting for a fetch does not count. */
  hasWaited = false;
  /** Whether a handover or an outage has cut off a transfer of its. */
  wasInterrupted = false;
  /** Whether an outage has. */
  wasRerouted = false;
  handovers = 0;
  wastedBytes = NaN;
  /** Known once it is complete. */
  delay = NaN;
  isOpen = false;
  /** Its neighbours in a bucket of `OpenRequests`. */
  newer: Request | undefined = undefined;
  older: Request | undefined = undefined;

  constructor(readonly id: number) {}

  get isMeasured(): boolean {
    return this.window !== NONE;
  }

  /** Whether it ran from one lookup to its last byte, by itself and at its own node within range. */
  get isPlain(): boolean {
    const { hasWaited, wasInterrupted, wasAtOtherNode, wasOutOfRange } = this;
    return (
      this.handovers === 0 &&
      this.joinedRoute === undefined &&
      !(hasWaited || wasInterrupted || wasAtOtherNode || wasOutOfRange)
    );
  }

  /** Whether the user has kept none of it, so that the whole content crosses the route. */
  get lacksAll(): boolean {
    return this.remaining === this.bytes;
  }

  begin(record: RequestRecord, now: number): void {
    this.time = record.time;
    this.madeAt = now;
    this.user = record.user;
    this.mover = record.mover;
    this.content = record.content;
    this.bytes = this.remaining = record.bytes;
    this.userCell = record.cell;
    this.motion = record.motion;
    this.motionTime = record.time;
    this.transfer = this.firstRoute = this.joinedRoute = undefined;
    this.hasWaited = this.wasInterrupted = this.wasRerouted = false;
    this.handovers = 0;
    this.wastedBytes = 0;
  }
}

/** A request whose last byte has arrived. */
export type CompleteRequest = Request & { readonly firstRoute: Route };
