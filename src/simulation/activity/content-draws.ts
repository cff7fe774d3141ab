import { WeightedChoice } from '../../core/distributions.js';
import { NONE } from '../../core/ids.js';
import type { Random } from '../../core/random.js';
import type { UserLocations } from '../../mobility/user-locations.js';
import type { ActivityListener } from './activity.js';
import type { SyntheticWorkload } from './workloads.js';

const BATCH = 64;

/**
 * Draws the contents of synthetic requests. A user's record, its ranking and its content each miss
 * the processor's cache, so it guesses a batch of requests ahead, in loops whose misses overlap. A
 * guess is used only where the cell and the random numbers turn out the same.
 */
export class ContentDraws {
  private next = BATCH;
  /** The random numbers of one request: a user or a cell's two, and then a content's two. */
  private readonly step: number;
  private uniforms: Float64Array = new Float64Array(0);
  /** The cells whose popularity the requests go by, and where they are made if those are homes. */
  private readonly cells = new Int32Array(BATCH).fill(NONE);
  private readonly userCells = new Int32Array(BATCH);
  private readonly contents = new Int32Array(BATCH);
  private readonly guessesAhead: boolean;

  /** @param requesters Users, or the choice of an anonymous request's cell. */
  constructor(
    private readonly workload: SyntheticWorkload,
    private readonly requesters: UserLocations | WeightedChoice,
    private readonly random: Random,
    private readonly listener: ActivityListener,
  ) {
    this.step = requesters instanceof WeightedChoice ? 4 : 3;
    // Requests for these draw fewer numbers, after which every guess would be wrong.
    this.guessesAhead = workload.flashCrowds.length === 0 && !workload.newContents;
  }

  /** Comes before each request draws anything. */
  beginRequest(): void {
    if (++this.next < BATCH) return;
    this.next = 0;
    if (this.guessesAhead) this.guess();
  }

  /** By the popularity of this cell. */
  draw(cell: number): number {
    const { random, uniforms, next } = this;
    const first = random.next();
    const second = random.next();
    const end = (next + 1) * this.step;
    const isGuessed =
      this.cells[next] === cell && uniforms[end - 2] === first && uniforms[end - 1] === second;
    return isGuessed ? this.contents[next] : this.workload.popularity.pick(cell, first, second);
  }

  private guess(): void {
    const { requesters, cells, contents, step } = this;
    const { popularity, usesHomePopularity } = this.workload;
    if (!popularity.pickAll) return;
    const uniforms = (this.uniforms = this.random.peek(step * BATCH));
    const areHomes = usesHomePopularity && !(requesters instanceof WeightedChoice);
    if (requesters instanceof WeightedChoice) requesters.pickAll(uniforms, 0, step, cells);
    else requesters.pickAll(uniforms, step, usesHomePopularity, cells);
    popularity.pickAll(cells, uniforms, step - 2, step, contents);
    if (areHomes) requesters.pickAll(uniforms, step, false, this.userCells);
    this.listener.prefetch?.(areHomes ? this.userCells : cells, contents);
  }
}
