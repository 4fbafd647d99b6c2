import { assertOptions, assertString, type BuildResult, show } from 'angular-build-cache/internal';
import type { HostModules } from './host-modules';
import { Linker } from './linker';

/** The options of {@link loadBuild}. */
export interface LoadOptions {
  /** What `@angular/core`, `rxjs` and other packages resolve to. `tslib` is there by default. */
  modules: HostModules;
}

/** The outputs of one build, as live ES modules. */
export interface LoadedBuild {
  /**
   * Runs a module, once, and resolves to its exports.
   *
   * @param path - Its output path, such as `app/hello.js`. The ending may be `.ts` or left out.
   */
  import<Exports = Record<string, unknown>>(path: string): Promise<Exports>;
  /** Frees the object URLs, import maps and global that were made. Later imports reject. */
  dispose(): void;
}

/**
 * Turns a successful build into ES modules of this page. **They have all of the page's rights**: run
 * code that you do not trust with {@link createSandbox}.
 */
export function loadBuild(
  result: Pick<BuildResult, 'ok' | 'outputs'>,
  options: LoadOptions,
): LoadedBuild {
  assertBuilt('loadBuild', result);
  assertOptions('loadBuild', options, ['modules']);
  for (const [specifier, module] of Object.entries(options.modules ?? {})) {
    if (Object(module) === module && !(module instanceof Promise)) continue;
    throw new TypeError(
      `angular-build-cache: modules[${show(specifier)}] must be a module or a function such as () => import(${show(specifier)}).`,
    );
  }
  // The default options have importHelpers, so a decorator of the user's own imports tslib.
  const linker = new Linker(result.outputs, { tslib: () => import('tslib'), ...options.modules });
  return {
    async import<Exports>(path: string) {
      assertString('the path given to import', path);
      return (await linker.import(path)) as Exports;
    },
    dispose: () => linker.dispose(),
  };
}

export function assertBuilt(owner: string, result: Pick<BuildResult, 'ok' | 'outputs'>): void {
  if (result?.ok === true && result.outputs) return;
  throw new TypeError(
    `angular-build-cache: ${owner} needs the result of a build that succeeded. Await the build, and check its "ok" and "diagnostics" first.`,
  );
}
