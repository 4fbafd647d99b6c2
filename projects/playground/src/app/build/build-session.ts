import { computed, effect, inject, Injectable, signal, untracked } from '@angular/core';
import { takeUntilDestroyed } from '@angular/core/rxjs-interop';
import { type BuildResult, ModuleCompilerService } from 'angular-build-cache';
import { Workspace } from '../workspace/workspace';

/** Long enough to span the keystrokes of a word. */
const PAUSE_MILLISECONDS = 150;

export type BuildState =
  | { kind: 'building' }
  | { kind: 'built'; result: BuildResult; milliseconds: number }
  | { kind: 'rejected'; message: string; milliseconds: number };

/** Builds the workspace whenever it changes. */
@Injectable({ providedIn: 'root' })
export class BuildSession {
  private readonly compiler = inject(ModuleCompilerService);
  private readonly workspace = inject(Workspace);
  private running: AbortController | undefined;

  readonly state = signal<BuildState>({ kind: 'building' });
  /** These two stay while the next build runs, so that the panels do not flicker. */
  readonly latest = signal<BuildResult | undefined>(undefined);
  readonly lastGood = signal<BuildResult | undefined>(undefined);
  readonly warning = signal<string | undefined>(undefined);

  /** Errors before warnings. */
  readonly diagnostics = computed(() =>
    (this.latest()?.diagnostics ?? []).toSorted((a, b) => a.severity.localeCompare(b.severity)),
  );
  readonly isBroken = computed(() => this.latest()?.ok === false);
  readonly failure = computed(() => {
    const state = this.state();
    return state.kind === 'rejected' ? state.message : undefined;
  });

  constructor() {
    this.compiler.events$.pipe(takeUntilDestroyed()).subscribe((event) => {
      if (event.type === 'warning') this.warning.set(`Warning: ${event.message}`);
    });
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
    const start = performance.now();
    try {
      const result = await this.compiler.build(this.workspace.files(), { signal });
      this.latest.set(result);
      if (result.ok) this.lastGood.set(result);
      this.state.set({ kind: 'built', result, milliseconds: performance.now() - start });
    } catch (error) {
      if (signal.aborted) return;
      const { message } = error as Error;
      this.state.set({ kind: 'rejected', message, milliseconds: performance.now() - start });
    }
  }
}
