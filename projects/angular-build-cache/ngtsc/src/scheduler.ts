import type { BackendTask, BuildEvent } from 'angular-build-cache/internal';

type Phase = Extract<BuildEvent, { type: 'progress' }>['phase'];

/** How long the compiler keeps its thread before an abort or a progress report gets a turn. */
const TURN_MILLISECONDS = 100;

/** Shares the thread between the compiler and the rest of the program. */
export class Scheduler {
  private start = performance.now();

  constructor(private readonly task: BackendTask) {}

  async yieldIfDue(): Promise<void> {
    if (performance.now() - this.start > TURN_MILLISECONDS) {
      await new Promise((resolve) => setTimeout(resolve));
      this.start = performance.now();
    }
    this.task.signal.throwIfAborted();
  }

  /** Reports its progress if it has a `phase`. */
  async map<Item, Answer>(
    items: readonly Item[],
    answer: (item: Item, index: number) => Answer,
    phase?: Phase,
  ): Promise<Answer[]> {
    const answers: Answer[] = [];
    const report = (): void => {
      if (phase && items.length > 0)
        this.task.report({ type: 'progress', phase, done: answers.length, total: items.length });
    };
    report();
    for (const item of items) {
      await this.yieldIfDue();
      answers.push(answer(item, answers.length));
      report();
    }
    return answers;
  }
}
