/** What a piece of work asked: questions, and the traces of the cached answers that it took. */
export class Trace<Question> {
  readonly steps = new Set<Step<Question>>();
}

export type Step<Question> = Question | Trace<Question>;

/** By whatever a cache goes by. */
export type Traces<Question> = Map<unknown, Trace<Question>>;

interface Miss {
  readonly among: Map<unknown, Miss>;
  readonly key: unknown;
  /** Where the work for it began, as a position in the log. */
  from: number;
}

/**
 * The questions of the work that is underway. An answer that is cached keeps those behind it, so
 * that whoever takes it later is seen to ask them too. Most work asks none, and that costs nothing.
 */
export class QuestionLog<Question> {
  readonly steps: Step<Question>[] = [];
  readonly misses: Miss[] = [];
  /** The last copy, as a cache often stores many answers for one piece of work. */
  private copied: { from: number; to: number; trace: Trace<Question> } | undefined;

  /** Ends the work that began at these lengths of `steps` and `misses`. Its answer is cached under `key`. */
  finish(from: number, misses: number, traces: Traces<Question>, key: unknown): void {
    if (this.misses.length > misses) this.abandonMisses(misses);
    let trace = traces.get(key);
    if (!trace && this.steps.length > from) traces.set(key, (trace = new Trace()));
    if (trace) this.steps.push(this.moveInto(trace, from));
  }

  /** Takes the latest steps out of the log. */
  moveInto(trace: Trace<Question>, from: number): Trace<Question> {
    const { steps } = this;
    if (steps.length > from) this.copied = undefined;
    while (steps.length > from) trace.steps.add(steps.pop()!);
    return trace;
  }

  /** Drops those of the latest steps that the answer turns out not to rest on. */
  retract(from: number, isNeedless: (step: Step<Question>) => boolean): void {
    if (this.steps.length === from) return;
    this.copied = undefined;
    this.backdateMisses(from);
    for (const step of this.steps.splice(from)) if (!isNeedless(step)) this.steps.push(step);
  }

  /** Those that no answer has followed. */
  abandonMisses(from: number): void {
    while (this.misses.length > from) {
      const miss = this.misses.pop()!;
      if (miss.among.get(miss.key) === miss) miss.among.delete(miss.key);
    }
  }

  /** All that was asked since a miss, which is hereby answered. */
  answer(miss: Miss): Trace<Question> | undefined {
    const { steps } = this;
    const { from } = miss;
    miss.among.delete(miss.key);
    // An answer that is stored after this one was begun within it, and may have assumed it.
    this.backdateMisses(from);
    if (steps.length === from) return undefined;
    if (this.copied?.from !== from || this.copied.to !== steps.length) {
      this.copied = { from, to: steps.length, trace: new Trace() };
      for (let at = from; at < steps.length; at++) this.copied.trace.steps.add(steps[at]);
    }
    return this.copied.trace;
  }

  private backdateMisses(from: number): void {
    const { misses } = this;
    for (let at = misses.length - 1; at >= 0 && misses[at].from > from; at--)
      misses[at].from = from;
  }
}

/** A cache that keeps with each entry what was asked between the miss and the entry. */
export class TracedMap<Question> extends Map<unknown, unknown> {
  private readonly misses = new Map<unknown, Miss>();
  private traces: Traces<Question> | undefined;

  constructor(private readonly log: QuestionLog<Question>) {
    super();
  }

  override get(key: unknown): unknown {
    const value = super.get(key);
    this.note(key, value !== undefined || super.has(key));
    return value;
  }

  override has(key: unknown): boolean {
    const isHit = super.has(key);
    this.note(key, isHit);
    return isHit;
  }

  override set(key: unknown, value: unknown): this {
    const miss = this.misses.get(key);
    const trace = miss && this.log.answer(miss);
    if (trace) (this.traces ??= new Map()).set(key, trace);
    return super.set(key, value);
  }

  override clear(): void {
    this.traces = undefined;
    super.clear();
  }

  private note(key: unknown, isHit: boolean): void {
    const { log, misses } = this;
    const trace = isHit && this.traces?.get(key);
    if (trace) log.steps.push(trace);
    if (isHit || misses.has(key)) return;
    const miss = { among: misses, key, from: log.steps.length };
    misses.set(key, miss);
    log.misses.push(miss);
  }
}
