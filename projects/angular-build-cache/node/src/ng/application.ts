import { type Key, type PackStore, packStoresOf } from 'angular-build-cache/internal';
import { dirname, resolve } from 'pathe';
import { nodeCodec } from '../codec';
import { type CacheSettings, cacheSettingsOf } from '../command/cache-settings';
import { NodeDisk } from '../files/node-disk';
import { defaultConfigurationOf } from '../project/workspace-targets';
import { workspaceOf } from '../store/default-folder';
import { Workers } from './bundler/workers';
import type { CachedCompilation } from './cached-compilation';
import type { AngularBuild } from './internals/angular-build';
import type { BuildJob } from './internals/shapes';
import type { BuildName } from './reporter';
import { say } from './say';
import { toolchainOf } from './stages/toolchain';

/** A wrong setting gets a warning, and the build goes on without it. */
export const settingsAround = (tsconfig: string): CacheSettings =>
  cacheSettingsOf(process.env, {
    workspace: workspaceOf(dirname(resolve(tsconfig))),
    tolerate: (problem) => say(`warning: ${problem}`),
  });

/** What the builds of one application share: there is one, or one for each edit. */
export class Application {
  readonly settings: CacheSettings;
  readonly stores: readonly PackStore[];
  readonly toolchain: Key;
  readonly name: BuildName;
  readonly workers = new Workers();
  compilation: CachedCompilation | undefined;

  constructor(build: AngularBuild, { options, context: { target } }: BuildJob) {
    const { store, remote } = (this.settings = settingsAround(options.tsconfig));
    this.stores = packStoresOf(remote ? [store, remote] : [store], nodeCodec);
    this.toolchain = toolchainOf(build, process.env);
    const byDefault = (): string =>
      target && this.settings.reportFile
        ? defaultConfigurationOf(target, resolve(options.workspaceRoot), new NodeDisk())
        : '';
    this.name = {
      project: target?.project ?? '',
      configuration: target?.configuration || byDefault(),
    };
  }

  async close(): Promise<void> {
    await Promise.all(this.stores.map((store) => store.close()));
  }
}
