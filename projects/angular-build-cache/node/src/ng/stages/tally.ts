export interface StageFigures {
  /** The time in which any of its work or its lookups was under way. */
  ms: number;
  hits: number;
  misses: number;
}

/** Where the time of one build went, and why work was done. */
export class Tally {
  readonly stages: Record<string, StageFigures> = {};
  /** By stage and reason, the subjects that missed. */
  readonly reasons = new Map<string, Map<string, string[]>>();
  private readonly running = new Map<string, { count: number; since: number }>();

  async timing<T>(stage: string, work: () => Promise<T>): Promise<T> {
    const running = this.running.get(stage) ?? { count: 0, since: 0 };
    this.running.set(stage, running);
    if (running.count++ === 0) running.since = performance.now();
    try {
      return await work();
    } finally {
      if (--running.count === 0) this.of(stage).ms += performance.now() - running.since;
    }
  }

  of(stage: string): StageFigures {
    return (this.stages[stage] ??= { ms: 0, hits: 0, misses: 0 });
  }

  explain(stage: string, subject: string, reason: string): void {
    const reasons = this.reasons.get(stage) ?? new Map<string, string[]>();
    const subjects = reasons.get(reason) ?? [];
    subjects.push(subject);
    this.reasons.set(stage, reasons.set(reason, subjects));
  }
}
