/** Mixes whole numbers into one seed. */
export function mixSeeds(...parts: readonly number[]): number {
  let hash = 0x243f6a88;
  for (const part of parts) {
    hash = Math.imul(hash ^ part, 0x85ebca6b);
    hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
    hash ^= hash >>> 16;
  }
  return hash;
}

/**
 * fast-check chooses, and shrinks, the outline of a case. Its single words are too many for that, so they come from
 * these dice, which the outline seeds. The generator is xorshift32.
 */
export class Dice {
  private state: number;

  constructor(...seeds: readonly number[]) {
    this.state = mixSeeds(...seeds) || 1;
  }

  /** 32 random bits. */
  word(): number {
    let x = this.state;
    x ^= x << 13;
    x ^= x >>> 17;
    return (this.state = x ^ (x << 5));
  }

  /** From 0 up to but not including 1. */
  fraction(): number {
    return (Math.imul(this.word(), 0x9e3779b1) >>> 2) / 2 ** 30;
  }

  below(limit: number): number {
    return (this.fraction() * limit) | 0;
  }

  chance(probability: number): boolean {
    return probability > 0 && this.fraction() < probability;
  }

  pick<T>(choices: readonly T[]): T {
    return choices[this.below(choices.length)];
  }
}
