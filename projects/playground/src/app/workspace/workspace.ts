import { computed, effect, Injectable, signal } from '@angular/core';
import { takeUntilDestroyed } from '@angular/core/rxjs-interop';
import type { SourceModule } from 'angular-build-cache';
import { fromEvent, merge } from 'rxjs';
import { changedPaths, withChanges } from './file-changes';
import { SAMPLE } from './sample';
import { savedFiles, savedOpenPath, savedRemovals } from './saved-state';

const MAX_REMOVALS = 20;

export interface WorkspaceFile extends SourceModule {
  /** Stays through edits and renames, and never passes to another file that takes the name. */
  readonly id: symbol;
}

/** The user's files, and the one that is open. There is always at least one. */
@Injectable({ providedIn: 'root' })
export class Workspace {
  /** What storage held when this tab last looked. Any difference is the work of another tab. */
  private lastSeen = savedFiles.load() ?? SAMPLE;
  private readonly all = signal(withIds(this.lastSeen, []));
  private readonly openPath = signal(savedOpenPath.load() ?? 'app.html');
  private readonly removals = signal(savedRemovals.load() ?? []);
  private readonly saved = signal(true);

  readonly files = this.all.asReadonly();
  readonly isSaved = this.saved.asReadonly();
  readonly current = computed(() => this.find(this.openPath()) ?? this.all()[0]);
  readonly lastRemoval = computed(() => this.removals().at(-1));

  constructor() {
    effect(() => savedOpenPath.save(this.current().path));
    effect(() => savedRemovals.save(this.removals()));
    // A page that the Back button brings back has missed the storage events.
    merge(fromEvent(window, 'storage'), fromEvent(window, 'pageshow'))
      .pipe(takeUntilDestroyed())
      // Against unsaved edits, each keystroke in the other tab would make one more copy.
      .subscribe(() => this.saved() && this.takeInOtherTabs());
  }

  find(path: string): WorkspaceFile | undefined {
    return this.all().find((file) => file.path === path);
  }

  open(path: string): void {
    if (this.find(path)) this.openPath.set(path);
  }

  edit(path: string, source: string): void {
    this.replace(this.all().map((file) => (file.path === path ? { ...file, source } : file)));
  }

  add(path: string): void {
    this.replace([...this.all(), { path, source: '' }]);
    this.open(path);
  }

  rename(from: string, path: string): void {
    this.replace(this.all().map((file) => (file.path === from ? { ...file, path } : file)));
    this.open(path);
  }

  remove(path: string): void {
    const rest = this.all().filter((file) => file.path !== path);
    if (rest.length > 0) this.replaceUndoably(rest, `Deleted ${path}.`);
  }

  restoreSample(): void {
    this.replaceUndoably(SAMPLE, 'The sample has replaced your files.');
  }

  /** Brings back what the last removal took, and keeps what was written since. */
  undoRemoval(): void {
    const removal = this.lastRemoval();
    if (!removal) return;
    const files = this.all();
    this.removals.update((removals) => removals.slice(0, -1));
    this.replace(withChanges(files, removal.after, removal.before));
    this.open(changedPaths(files, this.all())[0] ?? this.current().path);
  }

  forgetRemovals(): void {
    this.removals.set([]);
  }

  /** Why a new file cannot have this path, if it cannot. */
  objectionTo(path: string): string | undefined {
    if (!/\.(ts|html|css)$/.test(path)) return 'End the name with .ts, .html or .css.';
    if (/[\\:\p{Cc}]|(^|\/)\.{0,2}\//u.test(path)) return 'Use a plain path, such as ui/card.ts.';
    return this.find(path) ? 'A file of this name exists.' : undefined;
  }

  private replaceUndoably(files: readonly SourceModule[], message: string): void {
    const paths = changedPaths(this.all(), files);
    const [before, after] = [this.all(), files].map((side) =>
      side.filter(({ path }) => paths.includes(path)),
    );
    if (paths.length > 0) {
      this.removals.update((all) => [...all, { message, before, after }].slice(-MAX_REMOVALS));
    }
    this.replace(files);
  }

  private replace(files: readonly SourceModule[]): void {
    this.show(files);
    // The event that tells of another tab's change may still be on its way.
    this.takeInOtherTabs();
    this.saved.set(savedFiles.save(this.all()));
    if (this.saved()) this.lastSeen = this.all();
  }

  private takeInOtherTabs(): void {
    const stored = savedFiles.load();
    if (!stored || changedPaths(this.lastSeen, stored).length === 0) return;
    this.show(withChanges(this.all(), this.lastSeen, stored));
    this.lastSeen = stored;
  }

  private show(files: readonly SourceModule[]): void {
    // Two changes can each remove what the other has left.
    if (files.length > 0) this.all.update((known) => withIds(files, known));
  }
}

/** A file that has no id yet gets that of the known file at its path, or else a new one. */
function withIds(
  files: readonly SourceModule[],
  known: readonly WorkspaceFile[],
): readonly WorkspaceFile[] {
  return files.map((file) => ({
    id: known.find(({ path }) => path === file.path)?.id ?? Symbol(),
    ...file,
  }));
}
