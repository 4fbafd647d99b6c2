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

/** A project on disk, whose cached compilations are held against a new one by the Angular CLI. */
export class CliProject {
  private readonly disk: LinkedFolders;

  constructor(
    private readonly root: string,
    private readonly mode: CliMode,
  ) {
    this.disk = new LinkedFolders(root, () => true);
  }

  async compare(state: State, instances: CachedCli[]): Promise<CliVerdict[]> {
    const before = process.cwd();
    // Hot replacement and debug information name files from there.
    process.chdir(this.root);
    return this.compareHere(state, instances).finally(() => process.chdir(before));
  }

  private async compareHere(state: State, instances: CachedCli[]): Promise<CliVerdict[]> {
    const { compilerOptions = {}, angularCompilerOptions } = state.tsconfig;
    const files = rootFilesOf(state.sources, state.tsconfig);
    this.disk.update(state.links, {
      ...state.sources,
      'angular.json': '{}',
      'tsconfig.app.json': JSON.stringify({ compilerOptions, angularCompilerOptions, files }),
    });
    const tsconfig = join(this.root, 'tsconfig.app.json');
    const host = hostFor(this.root, this.mode, state.stamp);
    const builds = [];
    for (const it of instances)
      builds.push(await it.compile(tsconfig, host).catch((error: Error) => error));
    if (builds.every((it) => it instanceof Error))
      return builds.map(({ message }) => ({ faults: [], refusal: message }));

    const own = await ownCompilation(tsconfig, compilerOptions, this.mode, host);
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
