/** Which contents have been requested so far: a bit for each. */
export class RequestedContents {
  private readonly bits: Uint8Array;
  /** All before this one have been. A trace numbers its contents in order, and so needs few bits. */
  private firstNew = 0;

  constructor(contentCount: number) {
    this.bits = new Uint8Array((contentCount >> 3) + 1);
  }

  /** Gives 1 if the content is new, else 0. */
  add(content: number): number {
    if (content < this.firstNew) return 0;
    const isNew = 1 - this.bitOf(content);
    this.bits[content >> 3] |= 1 << (content & 7);
    while (this.bitOf(this.firstNew) === 1) this.firstNew++;
    return isNew;
  }

  private bitOf(content: number): number {
    return (this.bits[content >> 3] >> (content & 7)) & 1;
  }
}
