/** A seeded source of random choices (a 32-bit xorshift), so that every run makes the same cases. */
export class Random {
  private state = 0x811c9dc5;

  constructor(seed: string) {
    for (const byte of Buffer.from(seed)) this.state = Math.imul(this.state ^ byte, 0x01000193);
    this.state ||= 1;
  }

  /** Uniform in [0, 1). */
  fraction(): number {
    this.state ^= this.state << 13;
    this.state ^= this.state >>> 17;
    this.state ^= this.state << 5;
    return (Math.imul(this.state, 0x2545f491) >>> 0) / 2 ** 32;
  }

  /** Uniform in [-1, 1). */
  signed(): number {
    return 2 * this.fraction() - 1;
  }

  /** Both ends are included. */
  integer(least: number, most: number): number {
    return least + Math.floor(this.fraction() * (most - least + 1));
  }

  chance(probability: number): boolean {
    return this.fraction() < probability;
  }

  pick<T>(choices: readonly T[]): T {
    return choices[this.integer(0, choices.length - 1)];
  }

  /** Of either sign, between 0.5 and 1.5 in magnitude, and not short in binary. */
  nearOne(): number {
    const value = (this.fraction() - 0.5) * 1.999;
    return value < 0 ? value - 0.5 : value + 0.5;
  }
}
