import { ChangeDetectionStrategy, Component, computed, inject, input, signal } from '@angular/core';
import type { BuildDiagnostic } from 'angular-build-cache';
import { BuildSession } from '../build/build-session';
import { Workspace } from '../workspace/workspace';
import { CodeEditor } from './code-editor';
import { outputOf } from './compiled-output';
import type { Place } from './place';
import { ProblemList } from './problem-list';

@Component({
  selector: 'pg-editor-panel',
  imports: [CodeEditor, ProblemList],
  templateUrl: './editor-panel.html',
  styleUrl: './editor-panel.css',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class EditorPanel {
  readonly hasPreview = input.required<boolean>();

  protected readonly workspace = inject(Workspace);
  protected readonly session = inject(BuildSession);
  protected readonly showsOutput = signal(false);
  protected readonly cursor = signal<Place | undefined>(undefined);

  protected readonly output = computed(() => {
    const build = this.session.lastGood();
    return build && outputOf(this.workspace.current(), build);
  });

  /** Puts the cursor into the open file, by default at its start. */
  focus(place: Place = {}): void {
    this.showsOutput.set(false);
    this.cursor.set({ ...place });
  }

  protected reveal(diagnostic: BuildDiagnostic): void {
    if (!diagnostic.path || !this.workspace.find(diagnostic.path)) return;
    this.workspace.open(diagnostic.path);
    this.focus(diagnostic);
  }
}
