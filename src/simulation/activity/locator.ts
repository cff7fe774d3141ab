import { NONE } from '../../core/ids.js';
import { RandomById, type Random, type Streams } from '../../core/random.js';
import { CellPoints } from '../../mobility/cell-points.js';
import type { Track } from '../../mobility/itinerary.js';
import type { Motion } from '../../mobility/motion.js';
import type { Network } from '../../model/network.js';

/** Who makes a request, as in `RequestRecord`. */
interface Requester {
  readonly user: number;
  readonly mover: number;
}

interface LocatedExperiment {
  readonly network: Network;
  readonly workload: { readonly kind: string };
  readonly end: number;
  readonly pinsUsers?: boolean;
}

/** Where users are, for radio: on their tracks, or else at a seeded point in their cell. */
export class Locator {
  /** From then on everyone stands still. */
  readonly stopsAt: number;
  private readonly tracks: (Track | undefined)[] = [];
  /** Of users who are kept in their first cell. */
  private readonly pinned?: Map<number, Motion | undefined>;
  private readonly points?: CellPoints;
  private readonly random: Random;
  private readonly randomById: RandomById;

  constructor(
    { network, workload, end, pinsUsers }: LocatedExperiment,
    streams: Streams,
    private readonly users: { userName(user: number): string },
    private readonly listener: { onCourse?(mover: number): void },
  ) {
    this.stopsAt = workload.kind === 'synthetic' ? end : Infinity;
    if (pinsUsers) this.pinned = new Map();
    if (network.cells.some((cell) => network.nodes[cell].position))
      this.points = new CellPoints(network);
    this.random = streams('points');
    this.randomById = new RandomById(streams('points by user'));
  }

  onTrack(mover: number, track: Track): void {
    if (!track.motionAt) return;
    while (this.tracks.length <= mover) this.tracks.push(undefined);
    this.tracks[mover] = track;
    if (!this.pinned) this.listener.onCourse?.(mover);
    else if (!this.pinned.has(mover)) this.pinned.set(mover, atRest(track.motionAt(-Infinity)));
  }

  /** Undefined where neither the user nor the cell has a position. An anonymous one is drawn anew. */
  motionOf({ user, mover }: Requester, cell: number, time: number): Motion | undefined {
    const track = mover === NONE ? undefined : this.tracks[mover];
    const motion = this.pinned
      ? this.pinned.get(mover)
      : track?.motionAt?.(Math.min(time, this.stopsAt));
    if (motion) return time >= this.stopsAt ? atRest(motion) : motion;
    const random =
      user === NONE ? this.random : this.randomById.of(`${cell} ${this.users.userName(user)}`);
    return atRest(this.points?.draw(cell, random));
  }
}

export function atRest(point: { x: number; y: number } | undefined): Motion | undefined {
  return point && { x: point.x, y: point.y, vx: 0, vy: 0 };
}
