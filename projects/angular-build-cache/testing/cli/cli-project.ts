import type { Tsconfig } from 'angular-build-cache';
import { join } from 'node:path';
import { differencesFrom } from '../../node/src/ng/verify';
import { LinkedFolders, type Links } from '../disk/links';
import { rootFilesOf, type Sources } from '../reference/clean-build';
import type { CachedCli, CliBuild } from './cached-cli';
import { type CliMode, hostFor, ownCompilation } from './own-compilation';

interface State {
  sources: Sources;
  links: Links;
  tsconfig: Tsconfig;
  stamp?: string;
}

export interface CliVerdict {
  faults: string[];
  /** Absent if the compilation was left to the CLI. */
  build?: CliBuild;
  refusal?: string;
}

/** The cache may leave a program to the CLI, but only for a cause that it knows. */
function onlyRefusal(error: Error): Error {
  if (error.name !== 'CannotSlice' || error.message.startsWith('the compiler failed')) throw error;
  return error;
}

/** A project on disk, whose cached compilations are compared with a new one by the Angular CLI. */
export class CliProject {
  private readonly disk: LinkedFolders;
  private readonly tsconfig: string;

  constructor(
    private readonly root: string,
    private readonly mode: CliMode,
  ) {
    this.disk = new LinkedFolders(root, () => true);
    this.tsconfig = join(root, 'tsconfig.app.json');
  }

  write({ sources, links, tsconfig }: State): void {
    const { compilerOptions = {}, angularCompilerOptions } = tsconfig;
    const files = rootFilesOf(sources, tsconfig);
    this.disk.update(links, {
      ...sources,
      'angular.json': '{}',
      'tsconfig.app.json': JSON.stringify({ compilerOptions, angularCompilerOptions, files }),
    });
  }

  /** Compiles what is on disk, or gives the cause for which that is left to the CLI. */
  compile(instance: CachedCli, stamp?: string): Promise<CliBuild | Error> {
    const host = hostFor(this.root, this.mode, stamp);
    return this.here(() => instance.compile(this.tsconfig, host).catch(onlyRefusal));
  }

  async compare(state: State, instances: CachedCli[]): Promise<CliVerdict[]> {
    this.write(state);
    const builds: (CliBuild | Error)[] = [];
    for (const it of instances) builds.push(await this.compile(it, state.stamp));
    return this.here(() => this.judge(builds, state));
  }

  /** Hot replacement and debug information name files from the current folder. */
  private here<T>(work: () => Promise<T>): Promise<T> {
    const before = process.cwd();
    process.chdir(this.root);
    return work().finally(() => process.chdir(before));
  }

  private async judge(builds: (CliBuild | Error)[], state: State): Promise<CliVerdict[]> {
    if (builds.every((it) => it instanceof Error))
      return builds.map(({ message }) => ({ faults: [], refusal: message }));

    const host = hostFor(this.root, this.mode, state.stamp);
    const options = state.tsconfig.compilerOptions ?? {};
    const own = await ownCompilation(this.tsconfig, options, this.mode, host);
    const [emitted, diagnosis] = [[...(await own.emitAffectedFiles())], await own.diagnoseFiles()];
    const settled = { emitAffectedFiles: () => emitted, diagnoseFiles: async () => diagnosis };
    return Promise.all(
      builds.map(async (build) =>
        build instanceof Error
          ? { faults: [], refusal: build.message }
          : { faults: await differencesFrom(settled, build), build },
      ),
    );
  }
}
