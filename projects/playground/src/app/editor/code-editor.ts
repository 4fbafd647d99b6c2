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
import { type Diagnostic, setDiagnostics } from '@codemirror/lint';
import { EditorState, type Text, Transaction } from '@codemirror/state';
import { EditorView } from '@codemirror/view';
import type { BuildDiagnostic, SourceModule } from 'angular-build-cache';
import { editorSetup } from './editor-setup';

type Place = Pick<BuildDiagnostic, 'line' | 'column'>;

@Component({
  selector: 'pg-code-editor',
  template: '',
  styles: ':host { display: block; height: 100%; }',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class CodeEditor {
  readonly file = input.required<SourceModule>();
  readonly diagnostics = input.required<readonly BuildDiagnostic[]>();
  /** Each new object moves the cursor there. */
  readonly cursor = input<Place>();
  readonly edited = output<SourceModule>();

  private readonly path = computed(() => this.file().path);
  private readonly view = new EditorView({
    parent: inject<ElementRef<HTMLElement>>(ElementRef).nativeElement,
  });
  /** The files that were open before, each with its cursor and undo history. */
  private readonly states = new Map<string, EditorState>();
  private shownPath: string | undefined;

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

  private show({ path, source }: SourceModule): void {
    if (path !== this.shownPath) {
      if (this.shownPath !== undefined) this.states.set(this.shownPath, this.view.state);
      this.view.setState(this.states.get(path) ?? this.createState(path, source));
      this.shownPath = path;
    }
    const { doc } = this.view.state;
    if (doc.toString() === source) return;
    const changes = { from: 0, to: doc.length, insert: source };
    this.view.dispatch({ changes, annotations: Transaction.remote.of(true) });
  }

  private createState(path: string, doc: string): EditorState {
    const listener = EditorView.updateListener.of(({ transactions, state }) => {
      if (transactions.some((it) => it.docChanged && !it.annotation(Transaction.remote))) {
        this.edited.emit({ path, source: state.doc.toString() });
      }
    });
    return EditorState.create({ doc, extensions: [editorSetup(path), listener] });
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
