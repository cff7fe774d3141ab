import { grown } from '../core/arrays.js';
import type { Distribution } from '../core/distributions.js';
import { InputError, quote } from '../core/errors.js';
import { IdList, NONE, numberedIds, type Ids } from '../core/ids.js';
import { RandomById, type Random } from '../core/random.js';
import type { Catalogue } from '../model/catalogue.js';
import type { RequestTrace } from '../workload/request-trace.js';
import { SCENARIO_LIMITS } from './limits.js';

/** Gathers the contents that a scenario lists or names, and then the rest of its trace's. */
export class CatalogueBuilder {
  /** The generated contents come first. */
  private generated: Ids = numberedIds('c', 0);
  private readonly named = new IdList();
  private sizes = new Float64Array(16);
  private readonly randomById: RandomById;

  /** @param defaultSizes For contents that nothing else gives a size. */
  constructor(
    private readonly defaultSizes: Distribution | undefined,
    random: Random,
    private readonly trace?: RequestTrace,
  ) {
    this.randomById = new RandomById(random);
  }

  get count(): number {
    return this.generated.count + this.named.count;
  }

  /** Must come before any other content. */
  generate(count: number): void {
    this.generated = numberedIds('c', count);
    this.sizes = new Float64Array(count).map((_, index) =>
      this.sizeOf(this.generated, index, NONE),
    );
  }

  list(id: string, bytes: number): number {
    if (this.find(id) !== NONE)
      throw new InputError(`The content ${quote(id)} is listed twice. Remove one.`);
    if (this.named.count === SCENARIO_LIMITS.namedContents) {
      throw new InputError(
        `Over ${SCENARIO_LIMITS.namedContents} contents are named. Let a trace's size column bring them.`,
      );
    }
    const content = this.generated.count + this.named.add(id);
    if (content >= this.sizes.length) this.sizes = grown(this.sizes, content + 1);
    this.sizes[content] = Math.max(1, bytes);
    return content;
  }

  /** A content that something refers to. If it is not listed, its size must come from elsewhere. */
  refer(id: string): number {
    const known = this.find(id);
    if (known !== NONE) return known;
    const inTrace = this.trace?.contents.find(id) ?? NONE;
    const traced = this.trace && inTrace !== NONE ? this.trace.firstSizes[inTrace] : NONE;
    return this.list(id, this.sizeOf({ name: () => id }, 0, traced));
  }

  /** A content that the workload makes up. */
  invent(id: string): void {
    this.list(id, this.sizeOf({ name: () => id }, 0, NONE));
  }

  /** @returns Also where each content of the trace is in the catalogue, unless that is the same. */
  finish(): { catalogue: Catalogue; contentOf?: Int32Array } {
    const { trace, count } = this;
    if (!trace)
      return { catalogue: { ids: this.idsWith(new IdList()), sizes: this.sizes.slice(0, count) } };
    const { contents, firstSizes } = trace;
    if (count === 0) {
      const sizes = areAllPositive(firstSizes)
        ? firstSizes
        : firstSizes.map((traced, content) => this.sizeOf(contents, content, traced));
      return { catalogue: { ids: contents, sizes } };
    }
    const rest: number[] = [];
    const contentOf = new Int32Array(contents.count).map((_, content) => {
      const listed = this.find(contents.name(content));
      return listed === NONE ? count + rest.push(content) - 1 : listed;
    });
    const sizes = new Float64Array(count + rest.length).map((_, content) => {
      if (content < count) return this.sizes[content];
      return this.sizeOf(contents, rest[content - count], firstSizes[rest[content - count]]);
    });
    const ids = this.idsWith({
      count: rest.length,
      name: (index) => contents.name(rest[index]),
      find: (id) => (contents.find(id) === NONE ? NONE : contentOf[contents.find(id)] - count),
    });
    return { catalogue: { ids, sizes }, contentOf };
  }

  private find(id: string): number {
    return joined(this.generated, this.named).find(id);
  }

  private idsWith(rest: Ids): Ids {
    return joined(joined(this.generated, this.named), rest);
  }

  /** Takes the ids and an index, because making a million names is slow and seldom needed. */
  private sizeOf(ids: Pick<Ids, 'name'>, index: number, traced: number): number {
    if (traced !== NONE) return Math.max(1, traced);
    const id = ids.name(index);
    if (this.defaultSizes)
      return Math.max(1, Math.round(this.defaultSizes.sample(this.randomById.of(id))));
    throw new InputError(
      `The content ${quote(id)} has no size. List it in \`contents\`, or give all such contents one, like contents: {size: 200MB}.`,
    );
  }
}

/** `every` would take a replay of a million contents 1% longer. */
function areAllPositive(sizes: Float64Array): boolean {
  for (let at = 0; at < sizes.length; at++) if (sizes[at] <= 0) return false;
  return true;
}

function joined(first: Ids, second: Ids): Ids {
  return {
    count: first.count + second.count,
    name: (index) => (index < first.count ? first.name(index) : second.name(index - first.count)),
    find(id) {
      const inFirst = first.find(id);
      const inSecond = inFirst === NONE ? second.find(id) : NONE;
      return inSecond === NONE ? inFirst : first.count + inSecond;
    },
  };
}
