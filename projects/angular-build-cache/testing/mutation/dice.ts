import { createHash } from 'node:crypto';

/** A stream of random decisions, which is the same for the same seed. */
export class Dice {
  private throws = 0;

  constructor(private readonly seed: number) {}

  oneIn(count: number): boolean {
    return this.fraction() * count < 1;
  }

  pick<T>(options: readonly T[]): T {
    return options[Math.floor(this.fraction() * options.length)];
  }

  /** The options in a random order, in which the heavier tend to come first. */
  shuffle<T>(options: readonly T[], weightOf: (option: T) => number = () => 1): T[] {
    return options
      .map((option) => ({ option, rank: this.fraction() ** (1 / weightOf(option)) }))
      .sort((one, other) => other.rank - one.rank)
      .map(({ option }) => option);
  }

  private fraction(): number {
    const digest = createHash('sha256').update(`${this.seed} ${this.throws++}`).digest();
    return digest.readUInt32LE() / 2 ** 32;
  }
}
