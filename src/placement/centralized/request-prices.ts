import { cachingNodes, type Savings } from './savings.js';

/** Keeps step sizes finite where a pair saves nothing. */
const SMALLEST_SCALE = 1e-100;
/** A node's fractions may miss its storage by this share. The limit is valid whatever they are. */
const FILL_TOLERANCE = 1e-4;
const MOST_FILL_TRIALS = 60;

/**
 * The linear relaxation, in which a node may hold a fraction of a content.
 *
 * Every pair has a price: what it saves for free. A slot earns what its offers save above those
 * prices, and each node fills itself with its best earners. Any prices prove a limit; the
 * primal-dual method of Chambolle and Pock finds good ones.
 */
export class RequestPrices {
  /** Per slot, the fraction held, and the same extrapolated by its last change. */
  private readonly fractions: Float64Array;
  private readonly trends: Float64Array;
  private readonly earnings: Float64Array;
  private readonly slotSteps: Float64Array;
  private readonly pairPrices: Float64Array;
  private readonly pairSteps: Float64Array;
  /** Per pair, its lowest useful price: below 0 only if any holder at all has to serve it. */
  private readonly lowestPrices: Float64Array;
  /** Per item, the fraction of it that is cached anywhere, and that fraction's step size. */
  private readonly presences: Float64Array;
  private readonly presenceTrends: Float64Array;
  private readonly presenceSteps: Float64Array;
  /** Per node, the price of a byte. */
  readonly bytePrices: Float64Array;
  private readonly nodes: readonly number[];

  constructor(
    private readonly savings: Savings,
    start: Uint8Array,
  ) {
    const { slotCount, pairStarts, offerStarts } = savings;
    const itemCount = pairStarts.length - 1;
    const pairCount = offerStarts.length - 1;
    this.nodes = cachingNodes(savings);
    this.fractions = Float64Array.from(start);
    this.trends = this.fractions.slice();
    this.earnings = new Float64Array(slotCount);
    this.pairPrices = new Float64Array(pairCount);
    this.pairSteps = new Float64Array(pairCount);
    this.lowestPrices = new Float64Array(pairCount);
    this.presences = new Float64Array(itemCount).fill(1);
    this.presenceTrends = this.presences.slice();
    this.presenceSteps = new Float64Array(itemCount);
    this.bytePrices = savings.floorPrices.slice();

    const scales = new Float64Array(slotCount);
    for (let item = 0; item < itemCount; item++) this.scaleItem(item, scales);
    this.slotSteps = scales.map((scale) => 1 / scale);
  }

  /** @param pull Pushes fractions away from a half; 0 solves the relaxation as it is. */
  step(pull: number): void {
    this.earnings.set(this.savings.slotBonuses);
    for (let item = 0; item < this.presences.length; item++) this.priceItem(item);
    for (const node of this.nodes) this.fillNode(node, pull);
  }

  /** No placement saves more than this, by the present prices. */
  limit(): number {
    const { pairStarts, slotStarts, slotSizes, storage } = this.savings;
    let total = 0;
    for (let item = 0; item < this.presences.length; item++) {
      let prices = 0;
      for (let pair = pairStarts[item]; pair < pairStarts[item + 1]; pair++) {
        prices += this.pairPrices[pair];
      }
      total += Math.max(0, prices);
    }
    for (const node of this.nodes) {
      const price = this.bytePrices[node];
      let surplus = price * storage[node];
      for (let slot = slotStarts[node]; slot < slotStarts[node + 1]; slot++) {
        surplus += Math.max(0, this.earnings[slot] - price * slotSizes[slot]);
      }
      total += surplus;
    }
    return total;
  }

  rounded(): Uint8Array {
    return Uint8Array.from(this.fractions, Math.round);
  }

  /** Sets step sizes by the size of each pair's savings, and adds those up per slot in `scales`. */
  private scaleItem(item: number, scales: Float64Array): void {
    const { pairStarts, offerStarts, offerSlots, offerSavings } = this.savings;
    let itemSlots = 0;
    let itemScale = 0;
    for (let pair = pairStarts[item]; pair < pairStarts[item + 1]; pair++) {
      const first = offerStarts[pair];
      const origin = offerStarts[pair + 1] - 1;
      let scale = SMALLEST_SCALE;
      for (let offer = first; offer < origin; offer++) {
        scale = Math.max(scale, Math.abs(offerSavings[offer]));
      }
      for (let offer = first; offer < origin; offer++) {
        if (scales[offerSlots[offer]] === 0) itemSlots++;
        scales[offerSlots[offer]] += scale;
      }
      this.pairSteps[pair] = scale / (origin - first);
      itemScale += scale;
    }
    for (let pair = pairStarts[item]; pair < pairStarts[item + 1]; pair++) {
      const origin = offerStarts[pair + 1] - 1;
      if (origin - offerStarts[pair] < itemSlots || offerSavings[origin - 1] >= 0) continue;
      this.lowestPrices[pair] = offerSavings[origin - 1];
      this.presenceSteps[item] = 1 / itemScale;
    }
  }

  /** Raises a pair's price if it is offered more than one whole copy, and lowers it if less. */
  private priceItem(item: number): void {
    const { pairStarts, offerStarts, offerSlots, offerSavings } = this.savings;
    const { pairPrices, trends, earnings } = this;
    const wanted = this.presenceTrends[item];
    let prices = 0;
    for (let pair = pairStarts[item]; pair < pairStarts[item + 1]; pair++) {
      const first = offerStarts[pair];
      const origin = offerStarts[pair + 1] - 1;
      const step = this.pairSteps[pair];
      // Only offers that save more than the new price count as offered.
      let price = pairPrices[pair] - step * wanted;
      for (let offer = first; offer < origin && offerSavings[offer] > price; offer++) {
        price = Math.min(offerSavings[offer], price + step * trends[offerSlots[offer]]);
      }
      price = Math.max(price, this.lowestPrices[pair]);
      for (let offer = first; offer < origin && offerSavings[offer] > price; offer++) {
        earnings[offerSlots[offer]] += offerSavings[offer] - price;
      }
      pairPrices[pair] = price;
      prices += price;
    }
    const presence = clamp(this.presences[item] + this.presenceSteps[item] * prices);
    this.presenceTrends[item] = 2 * presence - this.presences[item];
    this.presences[item] = presence;
  }

  /** Moves a node's fractions towards its best earners, at the byte price where they just fit. */
  private fillNode(node: number, pull: number): void {
    const { slotStarts, slotSizes } = this.savings;
    const { fractions, trends, earnings, slotSteps } = this;
    const [from, to] = [slotStarts[node], slotStarts[node + 1]];
    // The trends have served their step, so they can hold the targets meanwhile.
    const targets = trends;
    for (let slot = from; slot < to; slot++) {
      const fraction = fractions[slot];
      targets[slot] = fraction + slotSteps[slot] * earnings[slot] + pull * (fraction - 0.5);
    }
    const price = (this.bytePrices[node] = this.priceThatFits(node, targets));
    for (let slot = from; slot < to; slot++) {
      const fraction = clamp(targets[slot] - price * slotSteps[slot] * slotSizes[slot]);
      trends[slot] = Math.max(0, 2 * fraction - fractions[slot]);
      fractions[slot] = fraction;
    }
  }

  /** Newton's method, inside a bracket that is halved where a step would leave it. */
  private priceThatFits(node: number, targets: Float64Array): number {
    const { slotStarts, slotSizes, storage, floorPrices } = this.savings;
    const { slotSteps } = this;
    const [from, to] = [slotStarts[node], slotStarts[node + 1]];
    const floor = floorPrices[node];
    let price = this.bytePrices[node];
    for (let trial = 0, low = -1, high = Infinity; trial < MOST_FILL_TRIALS; trial++) {
      let excess = -storage[node];
      let slope = 0;
      for (let slot = from; slot < to; slot++) {
        const perPrice = slotSteps[slot] * slotSizes[slot];
        const fraction = targets[slot] - price * perPrice;
        if (fraction <= 0) continue;
        excess += Math.min(1, fraction) * slotSizes[slot];
        if (fraction < 1) slope += perPrice * slotSizes[slot];
      }
      if (Math.abs(excess) <= FILL_TOLERANCE * storage[node]) break;
      if (excess > 0) low = price;
      else if (price === floor) break;
      else high = price;
      const next = Math.max(floor, price + excess / slope);
      if (next > low && next < high) price = next;
      else if (high < Infinity) price = (Math.max(low, floor) + high) / 2;
      else price = 2 * price || 1 / (slotSteps[from] * slotSizes[from]);
    }
    return price;
  }
}

function clamp(fraction: number): number {
  return fraction < 0 ? 0 : fraction > 1 ? 1 : fraction;
}
