/** A seeded stream of choices. Numbers have two decimals, so that formulas stay short. */
export class Random {
  constructor(private state: number) {}

  /** In [0, 1): a Weyl sequence through MurmurHash3's finalizer. */
  next(): number {
    let bits = (this.state = (this.state + 0x9e3779b9) | 0);
    bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
  }

  chance(share: number): boolean {
    return this.next() < share;
  }

  pick<const T>(options: readonly T[]): T {
    return options[Math.floor(this.next() * options.length)];
  }

  between(low: number, high: number): number {
    return Math.round(100 * (low + (high - low) * this.next())) / 100;
  }

  sign(): number {
    return this.pick([-1, 1]);
  }

  /** Of either sign, with a size between these. */
  signed(low: number, high: number): number {
    return this.sign() * this.between(low, high);
  }
}
