import type { App, AppMaker } from './app';
import { Choices, type Edit } from './choices';

/** The choices that were changed, step by step. */
export class EditHistory {
  private steps: [string, number][][] = [];
  /** How many of the steps gave an app that compiled. */
  private sound = 0;

  constructor(
    private readonly makeApp: AppMaker,
    private readonly salt: number,
  ) {}

  get app(): App {
    return this.makeApp(this.choices());
  }

  apply(edits: readonly Edit[]): void {
    this.steps.push([]);
    for (const edit of edits) {
      const choices = this.choices();
      this.makeApp(choices);
      this.steps.at(-1)!.push(choices.resolve(edit));
    }
  }

  undo(): void {
    if (this.steps.length > 1) this.steps.pop();
    this.sound = Math.min(this.sound, this.steps.length);
  }

  /** An app that stayed broken would test little, so after a failure half of the new edits go. */
  built(ok: boolean): void {
    if (!ok) {
      const pending = this.steps.splice(this.sound).flat();
      this.steps.push(pending.slice(Math.ceil(pending.length / 2)));
    } else {
      this.sound = this.steps.length;
    }
  }

  toString(): string {
    return JSON.stringify(this.steps);
  }

  private choices(): Choices {
    return new Choices(this.salt, Object.fromEntries(this.steps.flat()));
  }
}
