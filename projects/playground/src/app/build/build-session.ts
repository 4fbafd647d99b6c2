import { computed, effect, inject, Injectable, signal, untracked } from '@angular/core';
import { type BuildResult, ModuleCompilerService } from 'angular-build-cache';
import { changedPaths } from '../workspace/file-changes';
import { Workspace, type WorkspaceFile } from '../workspace/workspace';
import type { BuildRecord } from './build-record';

/** Long enough to span the keystrokes of a word. */
const PAUSE_MILLISECONDS = 150;
const MAX_HISTORY = 20;

export type BuildState =
  | { kind: 'building' }
  | { kind: 'built'; result: BuildResult; milliseconds: number }
  | { kind: 'rejected'; error: Error; milliseconds: number };

/** Builds the workspace whenever it changes. */
@Injectable({ providedIn: 'root' })
export class BuildSession {
  private readonly compiler = inject(ModuleCompilerService);
  private readonly workspace = inject(Workspace);
  private running: AbortController | undefined;

  readonly state = signal<BuildState>({ kind: 'building' });
  /** The newest first. These stay while the next build runs, so that the panels do not flicker. */
  readonly history = signal<readonly BuildRecord[]>([]);
  readonly latest = computed(() => this.history().at(0));
  readonly lastGood = signal<BuildRecord | undefined>(undefined);

  /** Why the build came to no result, if it did not. */
  readonly failure = computed(() => {
    const state = this.state();
    return state.kind === 'rejected' ? state.error : undefined;
  });
  readonly isBroken = computed(() => !!this.failure() || this.latest()?.result.ok === false);
  /** Errors before warnings. */
  readonly diagnostics = computed(() => {
    const all = this.failure() ? [] : (this.latest()?.result.diagnostics ?? []);
    return all.toSorted((a, b) => a.severity.localeCompare(b.severity));
  });

  constructor() {
    effect((onCleanup) => {
      this.workspace.files();
      if (!this.running) return untracked(() => void this.build());
      this.running.abort();
      this.state.set({ kind: 'building' });
      const timer = setTimeout(() => void this.build(), PAUSE_MILLISECONDS);
      onCleanup(() => clearTimeout(timer));
    });
  }

  async build(): Promise<void> {
    this.running?.abort();
    const { signal } = (this.running = new AbortController());
    this.state.set({ kind: 'building' });
    const files = this.workspace.files();
    const modules = files.map(({ path, source }) => ({ path, source }));
    const start = performance.now();
    try {
      const result = await this.compiler.build(modules, { signal });
      this.record(files, result);
      // It ended too soon to be stopped, and is not the build of what the editor shows.
      if (signal.aborted) return;
      this.state.set({ kind: 'built', result, milliseconds: performance.now() - start });
    } catch (error) {
      if (signal.aborted) return;
      const milliseconds = performance.now() - start;
      this.state.set({ kind: 'rejected', error: error as Error, milliseconds });
    }
  }

  private record(files: readonly WorkspaceFile[], result: BuildResult): void {
    const previous = this.latest();
    const changed = changedPaths(previous?.files ?? files, files);
    const record = { number: (previous?.number ?? 0) + 1, files, changed, result };
    this.history.update((history) => [record, ...history].slice(0, MAX_HISTORY));
    if (result.ok) this.lastGood.set(record);
  }
}
