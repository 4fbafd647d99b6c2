import {
  ChangeDetectionStrategy,
  Component,
  computed,
  DestroyRef,
  effect,
  ElementRef,
  inject,
  input,
  output,
} from '@angular/core';
import { isolateHistory } from '@codemirror/commands';
import { type Diagnostic, setDiagnostics } from '@codemirror/lint';
import { Compartment, EditorState, type Text, Transaction } from '@codemirror/state';
import { EditorView } from '@codemirror/view';
import type { BuildDiagnostic, SourceModule } from 'angular-build-cache';
import type { WorkspaceFile } from '../workspace/workspace';
import { editorSetup, languageOf } from './editor-setup';
import type { Place } from './place';
import { changeBetween } from './text-change';

@Component({
  selector: 'pg-code-editor',
  template: '',
  styles: ':host { display: block; height: 100%; }',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class CodeEditor {
  readonly file = input.required<WorkspaceFile>();
  readonly diagnostics = input.required<readonly BuildDiagnostic[]>();
  /** Each new object moves the cursor there. */
  readonly cursor = input<Place>();
  readonly edited = output<SourceModule>();

  private readonly path = computed(() => this.file().path);
  private readonly view = new EditorView({
    parent: inject<ElementRef<HTMLElement>>(ElementRef).nativeElement,
  });
  /** The files that were open before, each with its cursor and undo history. */
  private readonly states = new Map<WorkspaceFile['id'], EditorState>();
  private readonly language = new Compartment();
  private shown: WorkspaceFile | undefined;

  constructor() {
    effect(() => this.show(this.file()));
    effect(() => {
      const own = this.diagnostics().filter(({ path }) => path === this.path());
      // Read even without diagnostics, as a file that is opened again brings its old marks.
      this.path();
      const { state } = this.view;
      this.view.dispatch(
        setDiagnostics(
          state,
          own.map((it) => markOf(state, it)),
        ),
      );
    });
    effect(() => {
      const place = this.cursor();
      if (!place) return;
      const anchor = offsetOf(this.view.state.doc, place);
      this.view.dispatch({ selection: { anchor }, scrollIntoView: true });
      this.view.focus();
    });
    inject(DestroyRef).onDestroy(() => this.view.destroy());
  }

  private show(file: WorkspaceFile): void {
    const { shown, view } = this;
    this.shown = file;
    if (file.id !== shown?.id) {
      if (shown) this.states.set(shown.id, view.state);
      view.setState(this.states.get(file.id) ?? this.createState(file));
    }
    // A rename can change the kind of a file.
    if (file.id !== shown?.id || file.path !== shown.path) {
      view.dispatch({ effects: this.language.reconfigure(languageOf(file.path)) });
    }
    const text = view.state.doc.toString();
    if (text === file.source) return;
    view.dispatch({
      changes: changeBetween(text, file.source),
      annotations: [Transaction.remote.of(true), isolateHistory.of('full')],
    });
  }

  private createState({ source: doc }: WorkspaceFile): EditorState {
    const listener = EditorView.updateListener.of(({ transactions, state }) => {
      if (transactions.some((it) => it.docChanged && !it.annotation(Transaction.remote))) {
        this.edited.emit({ path: this.shown!.path, source: state.doc.toString() });
      }
    });
    return EditorState.create({ doc, extensions: [editorSetup(), this.language.of([]), listener] });
  }
}

/** Clamped, as the text may have changed since the build. */
function offsetOf(text: Text, { line = 1, column = 1 }: Place): number {
  const { from, to } = text.line(Math.min(line, text.lines));
  return Math.min(from + column - 1, to);
}

function markOf(state: EditorState, diagnostic: BuildDiagnostic): Diagnostic {
  const { severity, message, code } = diagnostic;
  const from = offsetOf(state.doc, diagnostic);
  const to = state.wordAt(Math.min(from + 1, state.doc.length))?.to ?? from;
  return { from, to, severity, message, source: code };
}
