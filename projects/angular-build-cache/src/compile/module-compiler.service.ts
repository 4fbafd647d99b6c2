import { DestroyRef, inject, Injectable } from '@angular/core';
import type {
  BuildEvent,
  BuildOptions,
  BuildResult,
  SourceModule,
} from 'angular-build-cache/internal';
import { type Observable, Subject } from 'rxjs';
import { AngularBuildCacheService } from '../cache/angular-build-cache.service';
import { injectFeature } from '../inject-feature';
import { BUILDER } from './builder';
import { type CompileCache, compileEach, toMap } from './compile-modules';
import { markAsCompiled, TRANSFORM } from './transform';

/** Compiles the modules that an edit affects, and keeps the results in the injected cache. */
@Injectable({ providedIn: 'root' })
export class ModuleCompilerService {
  private readonly cache = inject(AngularBuildCacheService);
  private readonly transform = injectFeature(TRANSFORM) ?? markAsCompiled;
  private readonly builder = injectFeature(BUILDER);
  private readonly events = new Subject<BuildEvent>();

  /** What each `build` does, from start to end. Completes when the injector is destroyed. */
  readonly events$: Observable<BuildEvent> = this.events.asObservable();

  constructor() {
    inject(DestroyRef).onDestroy(() => this.events.complete());
  }

  /**
   * Transforms self-contained strings, and returns the output of each by its source text, which is
   * also its key in the cache. The default transform only marks the text: set one with
   * `withTransform`, or use `build` for the Angular compiler.
   *
   * @param initialCache - Outputs to use as given, before those in the injected cache.
   */
  compile(modules: readonly string[], initialCache?: CompileCache): Record<string, string> {
    const given = toMap(initialCache);
    return compileEach(modules, this.transform, (source, compile) => {
      const stored = this.cache.getCache<unknown>(source);
      const hit = typeof stored === 'string' ? stored : undefined;
      const output = given.get(source) ?? hit ?? compile();
      // An entry that is not a string is someone else's.
      if (hit === undefined ? !this.cache.hasCache(source) : hit !== output) {
        this.cache.setCache(source, output);
      }
      return output;
    });
  }

  /**
   * Compiles a program ahead of time with the Angular compiler, reusing every module that the edits
   * since an earlier build did not affect. Compile errors are in the result. It rejects on bad
   * input, when aborted, and when no compiler feature was provided.
   */
  async build(modules: readonly SourceModule[], options?: BuildOptions): Promise<BuildResult> {
    if (!this.builder) {
      throw new Error(
        'angular-build-cache: build needs a compiler. Add withAngularCompiler() from ' +
          'angular-build-cache/node or withWorkerCompiler() from angular-build-cache/browser.',
      );
    }
    return this.builder.build(modules, options ?? {}, (event) => this.events.next(event));
  }
}
