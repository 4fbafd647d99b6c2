import { CachedCli } from '../cli/cached-cli';
import { CliProject } from '../cli/cli-project';
import { cliApi } from '../cli/warm-session';
import { LinkedFolders } from '../disk/links';
import { observeBuild } from '../instances/observed-build';
import { warmApi } from '../instances/warm-api';
import { cleanBuild, differences, isIdentical } from '../reference/clean-build';
import type { App } from './app';
import type { CountedBuild } from './tally';

export interface Instance {
  build(app: App): Promise<CountedBuild & { faults: string[] }>;
  close(): Promise<void>;
}

/** Gives what starts an instance over the project `root` and the store `dir`. */
export type Contender = (root: string, dir: string, salt: number) => () => Instance;

const againstNgc: Contender = (root, dir) => {
  const linked = new LinkedFolders(root);
  return () => {
    const { createBuildCache, withAngularCompiler, withDiskStore } = warmApi;
    const instance = createBuildCache(withAngularCompiler({ root }), withDiskStore({ dir }));
    return {
      async build({ sources, links, tsconfig }) {
        linked.update(links, sources);
        const build = await observeBuild(instance, sources, tsconfig);
        const clean = cleanBuild(root, sources, tsconfig);
        return {
          ...build,
          faults: differences(build, clean),
          isIdentical: isIdentical(build, clean),
        };
      },
      close: () => instance.destroy(),
    };
  };
};

const againstCli: Contender = (root, dir, salt) => {
  const mode = { maps: !!(salt & 1), hot: !!(salt & 2), server: !!(salt & 4) };
  const project = new CliProject(root, mode);
  return () => {
    const instance = new CachedCli(cliApi, dir, mode);
    return {
      async build(app) {
        const [{ faults, build, refusal }] = await project.compare(app, [instance]);
        const report = build?.report ?? { ok: false, compiled: [], reused: [] };
        return { ...report, faults, builtWhole: refusal, isIdentical: true };
      },
      close: () => instance.close(),
    };
  };
};

export const CONTENDERS = { ngc: againstNgc, cli: againstCli };
