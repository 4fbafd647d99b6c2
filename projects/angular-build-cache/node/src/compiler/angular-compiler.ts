import { type BuildCacheFeature, ɵcompilerFeature } from 'angular-build-cache';
import {
  assertOptions,
  assertString,
  type Disk,
  type Platform,
  show,
  type Versions,
} from 'angular-build-cache/internal';
import type { Compiler, Toolchain } from 'angular-build-cache/ngtsc';
import { delimiter } from 'node:path';
import { resolve } from 'pathe';
import { NodeDisk, statOf } from '../files/node-disk';
import { proxyNetworkOf } from '../remote/proxy-network';
import { nodeCodec } from '../codec';
import { installedVersions, loadCompiler, loadSass } from './peers';

/** The options of {@link withAngularCompiler}. */
export interface AngularCompilerOptions {
  /** The folder that module paths start from, and packages are found from. Default: the current one. */
  root?: string;
}

/**
 * Makes `build` run the installed Angular compiler in this process. The compiler is loaded on the
 * first miss; the modules given to `build` lie over the files under `root`.
 */
export function withAngularCompiler(options: AngularCompilerOptions = {}): BuildCacheFeature {
  assertOptions('withAngularCompiler', options, ['root']);
  const { root = '.' } = options;
  assertString('root', root);
  if (statOf(root)?.isFile()) {
    throw new TypeError(`angular-build-cache: root must be a folder, but ${show(root)} is a file.`);
  }
  const absolute = resolve(root);
  return ɵcompilerFeature(() => nodePlatform(absolute, new NodeDisk()));
}

export function nodePlatform(
  root: string,
  disk: Disk,
  loadTools?: () => Pick<Toolchain, 'cli' | 'compileFunction'>,
): Platform {
  let versions: Versions | undefined;
  let compiler: Compiler | undefined;
  return {
    root,
    codec: nodeCodec,
    network: proxyNetworkOf(process.env),
    includePaths: (process.env['SASS_PATH'] ?? '')
      .split(delimiter)
      .flatMap((it) => (it ? resolve(it) : [])),
    prepare: async () => ({ disk, versions: (versions ??= installedVersions()) }),
    async open(task) {
      if (!compiler) {
        task.report({ type: 'progress', phase: 'load', done: 0, total: 1 });
        const { Compiler } = await loadCompiler();
        compiler = new Compiler({
          hash: nodeCodec.hash,
          loadSass: () => loadSass(versions?.sass),
          ...loadTools?.(),
        });
        task.report({ type: 'progress', phase: 'load', done: 1, total: 1 });
      }
      return compiler.open(task);
    },
    close: () => (compiler = undefined),
  };
}
