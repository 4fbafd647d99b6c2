import { computed, Injectable, signal } from '@angular/core';
import type { SourceModule } from 'angular-build-cache';
import { SAMPLE } from './sample';
import { loadFiles, saveFiles } from './saved-files';

/** The user's files, and the one that is open. There is always at least one. */
@Injectable({ providedIn: 'root' })
export class Workspace {
  private readonly all = signal<readonly SourceModule[]>(loadFiles() ?? SAMPLE);
  private readonly openPath = signal('app.html');
  private readonly saved = signal(true);

  readonly files = this.all.asReadonly();
  readonly isSaved = this.saved.asReadonly();
  readonly current = computed(() => this.find(this.openPath()) ?? this.all()[0]);

  find(path: string): SourceModule | undefined {
    return this.all().find((file) => file.path === path);
  }

  open(path: string): void {
    if (this.find(path)) this.openPath.set(path);
  }

  edit(path: string, source: string): void {
    this.replace(this.all().map((file) => (file.path === path ? { path, source } : file)));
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
    if (this.all().length > 1) this.replace(this.all().filter((file) => file.path !== path));
  }

  restoreSample(): void {
    this.replace([...SAMPLE]);
  }

  /** Why a new file cannot have this path, if it cannot. */
  objectionTo(path: string): string | undefined {
    if (!/\.(ts|html|css)$/.test(path)) return 'End the name with .ts, .html or .css.';
    if (/[\\:\p{Cc}]|(^|\/)\.{0,2}\//u.test(path)) return 'Use a plain path, such as ui/card.ts.';
    return this.find(path) ? 'A file of this name exists.' : undefined;
  }

  private replace(files: readonly SourceModule[]): void {
    this.all.set(files);
    this.saved.set(saveFiles(files));
  }
}
