import { createHash } from 'node:crypto';

/** Two random numbers: which choice to change, and how far to turn it. */
export type Edit = readonly [which: number, turn: number];

/** The decisions that make an app. */
export class Choices {
  /** Each decision that the app asked for, with its weight among those that an edit may change. */
  private readonly asked = new Map<string, { count: number; index: number; weight: number }>();

  constructor(
    private readonly salt: number,
    private readonly made: Readonly<Record<string, number>>,
  ) {}

  /** Starts at the first option. */
  pick<const T>(name: string, options: readonly T[]): T {
    return this.decide(name, options, 0, 4);
  }

  flag(name: string): boolean {
    return this.pick(name, [false, true]);
  }

  /** Like `pick`, for the edits that a cache is likeliest to miss. */
  often<const T>(name: string, options: readonly T[]): T {
    return this.decide(name, options, 0, 24);
  }

  /** Starts at any option, so each must give an app that compiles. */
  any<const T>(name: string, options: readonly T[]): T {
    return this.decide(name, options, this.startOf(name), 4);
  }

  /** Like `any`, but seldom edited: other options start the cache afresh, which tests little. */
  setting<const T>(name: string, options: readonly T[]): T {
    return this.decide(name, options, this.startOf(name), 1);
  }

  /** The decision that an edit changes, among those that mattered, and its new value. */
  resolve([which, turn]: Edit): [string, number] {
    const lots = [...this.asked]
      .filter(([, { count }]) => count > 1)
      .flatMap((entry) => Array.from({ length: entry[1].weight }, () => entry));
    const [name, { count, index }] = lots[which % lots.length];
    return [name, (index + 1 + (turn % (count - 1))) % count];
  }

  private decide<T>(name: string, options: readonly T[], start: number, weight: number): T {
    const index = (this.made[name] ?? start) % options.length;
    this.asked.set(name, { count: options.length, index, weight });
    return options[index];
  }

  private startOf(name: string): number {
    return createHash('sha256').update(`${this.salt} ${name}`).digest().readUInt32LE();
  }
}
