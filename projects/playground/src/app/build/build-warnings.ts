import { computed, inject, Injectable, signal } from '@angular/core';
import { takeUntilDestroyed } from '@angular/core/rxjs-interop';
import { ModuleCompilerService } from 'angular-build-cache';
import { BuildSession } from './build-session';

/** A store that has failed is left alone for this long, and so gives no warnings. */
const STORE_REST_MILLISECONDS = 30_000;

/** What keeps builds from being cached, for as long as it does. */
@Injectable({ providedIn: 'root' })
export class BuildWarnings {
  private readonly session = inject(BuildSession);

  readonly ofStore = signal<string | undefined>(undefined);

  /** From the result, as the event comes once for a cause and none tells of its end. */
  readonly ofWholeBuild = computed(() => {
    const { reasons = {}, checkReasons = {} } = this.session.latest()?.result ?? {};
    const all = Object.values({ ...reasons, ...checkReasons });
    return all.find(({ kind }) => kind === 'uncached')?.message;
  });

  constructor() {
    let [startedAt, warnedAt] = [0, 0];
    inject(ModuleCompilerService)
      .events$.pipe(takeUntilDestroyed())
      .subscribe((event) => {
        if (event.type === 'start') startedAt = Date.now();
        if (event.type === 'warning' && event.source === 'store') {
          warnedAt = Date.now();
          this.ofStore.set(event.message);
        }
        // Only a build that wrote to the store shows that it works again.
        const hasWritten = event.type === 'end' && event.compiled > 0;
        if (hasWritten && startedAt > warnedAt + STORE_REST_MILLISECONDS)
          this.ofStore.set(undefined);
      });
  }
}
