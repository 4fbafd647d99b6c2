import { ChangeDetectionStrategy, Component, computed, inject } from '@angular/core';
import { toSignal } from '@angular/core/rxjs-interop';
import { AngularBuildCacheService, ModuleCompilerService } from 'angular-build-cache';
import { clearIndexedDbStore } from 'angular-build-cache/browser';
import { map, merge, scan } from 'rxjs';
import { BuildSession } from '../build/build-session';
import { BuildWarnings } from '../build/build-warnings';
import { ShortKeyPipe } from './short-key-pipe';

const SHOWN_CHANGES = 40;

interface Row {
  readonly number: number;
  readonly type: string;
  readonly key: string;
}

@Component({
  selector: 'pg-cache-panel',
  imports: [ShortKeyPipe],
  templateUrl: './cache-panel.html',
  styleUrl: './cache-panel.css',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class CachePanel {
  private readonly cache = inject(AngularBuildCacheService);
  private readonly compiler = inject(ModuleCompilerService);
  private readonly session = inject(BuildSession);
  private readonly warnings = inject(BuildWarnings);

  /** A read publishes no change, so the counts are also taken at each step of a build. */
  private readonly activity = toSignal(merge(this.cache.changes$, this.compiler.events$));
  protected readonly counts = computed(() => {
    this.activity();
    return { size: this.cache.size, ...this.cache.stats };
  });

  protected readonly changes = toSignal(
    this.cache.changes$.pipe(
      map((change, index) => ({
        number: index + 1,
        type: change.type,
        key: change.type === 'clear' ? 'all entries' : change.key,
      })),
      scan((rows: Row[], row) => [row, ...rows].slice(0, SHOWN_CHANGES), []),
    ),
    { initialValue: [] },
  );

  /** A running build would write its records back. */
  protected readonly isBuilding = computed(() => this.session.state().kind === 'building');

  protected async clear(): Promise<void> {
    await clearIndexedDbStore().catch((error: Error) => this.warnings.ofStore.set(error.message));
    this.cache.clearAllCache();
  }
}
