/** Two random numbers: which choice to change, and how far to turn it. */
export type Edit = readonly [which: number, turn: number];

/** The decisions that make an app. One that was never edited takes its first option. */
export class Choices {
  /** The number of options of each decision that the app asked for. */
  private readonly asked = new Map<string, number>();

  constructor(readonly made: Readonly<Record<string, number>> = {}) {}

  pick<const T>(name: string, options: readonly T[]): T {
    this.asked.set(name, options.length);
    return options[(this.made[name] ?? 0) % options.length];
  }

  flag(name: string): boolean {
    return this.pick(name, [false, true]);
  }

  /** The decision that an edit changes, among those that mattered, and its new value. */
  resolve([which, turn]: Edit): [string, number] {
    const open = [...this.asked].filter(([, count]) => count > 1);
    const [name, count] = open[which % open.length];
    return [name, ((this.made[name] ?? 0) + 1 + (turn % (count - 1))) % count];
  }
}
