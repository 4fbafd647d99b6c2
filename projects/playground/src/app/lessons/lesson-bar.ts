import { ChangeDetectionStrategy, Component, computed, inject, signal } from '@angular/core';
import { BuildSession } from '../build/build-session';
import { Workspace, type WorkspaceFile } from '../workspace/workspace';
import { editFor, type LessonEdit } from './lesson-edit';
import { outcomeOf } from './lesson-outcome';
import { type Lesson, LESSONS } from './lessons';

interface Run {
  readonly lesson: Lesson;
  readonly isUndoing: boolean;
  /** As the lesson left them. Its words are about the build of these, and of no others. */
  readonly files: readonly WorkspaceFile[];
}

@Component({
  selector: 'pg-lesson-bar',
  templateUrl: './lesson-bar.html',
  styleUrl: './lesson-bar.css',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class LessonBar {
  private readonly workspace = inject(Workspace);
  private readonly session = inject(BuildSession);
  private readonly lastRun = signal<Run | undefined>(undefined);

  protected readonly offers = computed(() =>
    LESSONS.map((lesson) => ({
      lesson,
      edit: editFor(lesson, this.workspace.find(lesson.path)?.source ?? ''),
    })),
  );

  protected readonly hint = computed(() => {
    const [run, build] = [this.lastRun(), this.session.latest()];
    if (run?.files !== this.workspace.files()) {
      return 'Then reload the page: nothing is compiled twice.';
    }
    if (build?.files !== run.files) return 'The edit is not built yet.';
    const { lesson, isUndoing } = run;
    return isUndoing ? `Undone. ${outcomeOf(build.result)}` : outcomeOf(build.result, lesson);
  });

  protected run(lesson: Lesson, { source, isUndoing }: LessonEdit): void {
    this.workspace.edit(lesson.path, source);
    this.workspace.open(lesson.path);
    this.lastRun.set({ lesson, isUndoing, files: this.workspace.files() });
  }
}
