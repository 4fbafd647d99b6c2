import { type Key, type PackStore, packStoresOf } from 'angular-build-cache/internal';
import { dirname, resolve } from 'pathe';
import { nodeCodec } from '../codec';
import { type CacheSettings, cacheSettingsOf } from '../command/cache-settings';
import { NodeDisk } from '../files/node-disk';
import { defaultConfigurationOf } from '../project/workspace-targets';
import { workspaceOf } from '../files/workspace';
import { Workers } from './bundler/workers';
import type { CachedCompilation } from './cached-compilation';
import type { AngularBuild } from './internals/angular-build';
import type { BuildJob } from './internals/shapes';
import type { BuildName } from './reporter';
import { failIfRequired } from './requirement';
import { say } from './say';
import { toolchainOf } from './stages/toolchain';

const warned = new Set<string>();

/** A wrong setting gets one warning, and the build goes on without it. */
export const settingsAround = (tsconfig: string): CacheSettings =>
  cacheSettingsOf(process.env, {
    workspace: workspaceOf(dirname(resolve(tsconfig))),
    tolerate(problem) {
      if (!warned.has(problem)) say(`warning: ${problem}`);
      warned.add(problem);
      failIfRequired(say);
    },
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
      target ? defaultConfigurationOf(target, resolve(options.workspaceRoot), new NodeDisk()) : '';
    this.name = {
      project: target?.project ?? '',
      configuration: target?.configuration || byDefault(),
    };
  }

  async close(): Promise<void> {
    await Promise.all(this.stores.map((store) => store.close()));
  }
}
