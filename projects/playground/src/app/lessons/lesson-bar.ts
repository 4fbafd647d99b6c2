import { ChangeDetectionStrategy, Component, computed, inject, signal } from '@angular/core';
import { Workspace } from '../workspace/workspace';
import { type Lesson, LESSONS } from './lessons';

@Component({
  selector: 'pg-lesson-bar',
  templateUrl: './lesson-bar.html',
  styleUrl: './lesson-bar.css',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class LessonBar {
  private readonly workspace = inject(Workspace);
  private readonly last = signal<Lesson | undefined>(undefined);
  protected readonly lessons = LESSONS;

  protected readonly hint = computed(() => {
    const lesson = this.last();
    if (!lesson) return 'Then reload the page: nothing is compiled twice.';
    return this.isApplied(lesson) ? lesson.rule : 'Undone. The cache keeps earlier outputs too.';
  });

  protected isApplied({ path, after }: Lesson): boolean {
    return this.sourceOf(path).includes(after);
  }

  protected isPossible(lesson: Lesson): boolean {
    return this.isApplied(lesson) || this.sourceOf(lesson.path).includes(lesson.before);
  }

  protected toggle(lesson: Lesson): void {
    const { path, before, after } = lesson;
    const [from, to] = this.isApplied(lesson) ? [after, before] : [before, after];
    // Not `replaceAll`, which gives `$'` a meaning.
    this.workspace.edit(path, this.sourceOf(path).split(from).join(to));
    this.workspace.open(path);
    this.last.set(lesson);
  }

  private sourceOf(path: string): string {
    return this.workspace.find(path)?.source ?? '';
  }
}
