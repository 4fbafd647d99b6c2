import { ChangeDetectionStrategy, Component, computed, inject, input, signal } from '@angular/core';
import type { BuildDiagnostic } from 'angular-build-cache';
import { BuildSession } from '../build/build-session';
import { Workspace } from '../workspace/workspace';
import { CodeEditor } from './code-editor';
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
  protected readonly cursor = signal<BuildDiagnostic | undefined>(undefined);

  /** A template or a style sheet ends up in the component of the same name. */
  protected readonly output = computed(() => {
    const path = this.workspace.current().path.replace(/\.\w+$/, '.js');
    return this.session.lastGood()?.outputs[path];
  });

  protected reveal(diagnostic: BuildDiagnostic): void {
    if (!diagnostic.path || !this.workspace.find(diagnostic.path)) return;
    this.workspace.open(diagnostic.path);
    this.showsOutput.set(false);
    this.cursor.set({ ...diagnostic });
  }
}
