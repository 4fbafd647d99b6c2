import type { BuildOptions, BuildResult, Plugin } from 'esbuild';
import { deferred } from '../deferred';
import { type Frozen, freeze } from '../stages/frozen';
import { entryPointsOf } from './bundle-inputs';

const NAMESPACE = 'angular-build-cache';

/** It may match more. A callback for every import would be slow, as each is a call from esbuild. */
export function filterForEntries(options: BuildOptions): RegExp {
  const names = entryPointsOf(options).map((it) => it.replace(/[^\w\x80-\uffff]/g, '.'));
  return new RegExp(`(${names.join('|')})$`);
}

/**
 * The CLI compiles in a plugin, as esbuild starts, and adds styles and workers as it ends. So esbuild
 * has to run even if the bundle is known. The gate then has it bundle nothing, and puts the known
 * result in the place of that before any other plugin sees it.
 */
export class Gate {
  /** Resolves when the plugins have started, and esbuild is about to read its first file. */
  readonly reached = deferred<void>();
  /** The known result, or `undefined` to let esbuild work. */
  readonly verdict = deferred<Partial<BuildResult> | undefined>();
  /** What esbuild made. */
  readonly result = deferred<Frozen>();

  attachTo(options: BuildOptions): BuildOptions {
    const gate: Plugin = {
      name: NAMESPACE,
      setup: (build) => {
        build.onResolve({ filter: filterForEntries(options) }, async ({ kind, path }) => {
          if (kind !== 'entry-point') return undefined;
          this.reached.resolve();
          return (await this.verdict.promise) && { path, namespace: NAMESPACE };
        });
        build.onLoad({ filter: /./, namespace: NAMESPACE }, () => ({ contents: '' }));
        build.onEnd(async (result) => {
          this.reached.resolve();
          const known = await this.verdict.promise;
          if (known && result.errors.length === 0) Object.assign(result, known);
          else this.result.resolve(freeze(result));
        });
      },
    };
    return { ...options, plugins: [gate, ...(options.plugins ?? [])] };
  }
}
