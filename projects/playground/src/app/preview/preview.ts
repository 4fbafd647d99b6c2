import {
  ChangeDetectionStrategy,
  Component,
  computed,
  effect,
  type ElementRef,
  afterNextRender,
  DestroyRef,
  inject,
  input,
  signal,
  viewChild,
} from '@angular/core';
import type { BuildResult } from 'angular-build-cache';
import { createSandbox, type Sandbox } from 'angular-build-cache/browser';
import { isDownloadFailure } from '../build/download-failure';
import { Workspace } from '../workspace/workspace';

const PAGE = `<style>
  :root { color-scheme: light dark; background: light-dark(#fff, #191923); }
  body { margin: 24px; font: 15px/1.45 system-ui, sans-serif; }
</style>
<app-root></app-root>`;

/** Code that throws on a timer must not fill the page. */
const MAX_ERRORS = 5;

@Component({
  selector: 'pg-preview',
  templateUrl: './preview.html',
  styleUrl: './preview.css',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class Preview {
  readonly result = input.required<BuildResult | undefined>();
  readonly isStale = input(false);
  readonly hasRun = signal(false);

  private readonly workspace = inject(Workspace);
  private readonly frame = viewChild.required<ElementRef<HTMLIFrameElement>>('frame');
  private readonly sandbox = signal<Sandbox | undefined>(undefined);
  protected readonly errors = signal<readonly string[]>([]);
  protected readonly isUnavailable = signal(false);
  protected readonly hasEntry = computed(() => !!this.workspace.find('main.ts'));
  protected readonly isRunning = computed(
    () => this.hasEntry() && 'main.js' in (this.result()?.outputs ?? {}),
  );

  constructor() {
    afterNextRender(() => {
      const onError = (message: string): void => this.report(message);
      this.sandbox.set(createSandbox(this.frame().nativeElement, { onError }));
    });
    effect(() => this.run());
    inject(DestroyRef).onDestroy(() => this.sandbox()?.dispose());
  }

  protected run(): void {
    const result = this.result();
    if (!result) return;
    this.errors.set([]);
    this.isUnavailable.set(false);
    if (!this.isRunning()) return this.sandbox()?.dispose();
    this.sandbox()
      ?.run(result, { html: PAGE })
      .catch((error: Error) =>
        isDownloadFailure(error) ? this.isUnavailable.set(true) : this.report(error.message),
      )
      .finally(() => this.hasRun.set(true));
  }

  private report(message: string): void {
    const errors = this.errors();
    if (errors.length < MAX_ERRORS && !errors.includes(message)) {
      this.errors.set([...errors, message]);
    }
  }
}
