import type { BuildResult, Tsconfig } from 'angular-build-cache';
import type * as NodeEntry from 'angular-build-cache/node';
import { mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { cleanBuild, differences, type Sources, STRICT, toModules } from './clean-build';
import { LIGHT_RXJS } from './light-rxjs';
import type { Step, Story } from './stories';

export type Api = Pick<
  typeof NodeEntry,
  'createBuildCache' | 'withAngularCompiler' | 'withDiskStore'
>;

/** One place for all stories of a process, so that parsed typings can be shared between them. */
const top = join(realpathSync(tmpdir()), `build-cache-replay-${process.pid}`);

/** Lends an empty project folder, whose packages are the current folder's, and one for a store. */
export async function withReplayFolders<T>(
  use: (root: string, dir: string) => Promise<T>,
): Promise<T> {
  const root = join(top, 'app');
  mkdirSync(root, { recursive: true });
  symlinkSync(resolve('node_modules'), join(top, 'node_modules'), 'junction');
  try {
    return await use(root, mkdtempSync(join(top, 'store-')));
  } finally {
    rmSync(top, { recursive: true, force: true });
  }
}

/**
 * Plays a story on an instance that lives throughout and on one that restarts for each step, and
 * holds every step against a clean build. Returns the faults.
 */
export const replay = (story: Story, api: Api): Promise<string[]> =>
  withReplayFolders((root, dir) => replayIn(root, dir, story, api));

async function replayIn(root: string, dir: string, story: Story, api: Api): Promise<string[]> {
  const running = api.createBuildCache(api.withAngularCompiler({ root }));

  const faults: string[] = [];
  let sources: Sources = LIGHT_RXJS.sources;
  let tsconfig: Tsconfig = {
    ...STRICT,
    compilerOptions: { ...STRICT.compilerOptions, paths: LIGHT_RXJS.paths },
  };
  try {
    for (const [index, step] of story.steps.entries()) {
      sources = Object.fromEntries(
        Object.entries({ ...sources, ...step.write }).filter(
          ([path]) => !step.remove?.includes(path),
        ),
      );
      tsconfig = {
        files: step.files ?? tsconfig.files,
        compilerOptions: { ...tsconfig.compilerOptions, ...step.options },
        angularCompilerOptions: { ...tsconfig.angularCompilerOptions, ...step.angularOptions },
      };
      const clean = cleanBuild(root, sources, tsconfig);
      const restarted = api.createBuildCache(
        api.withAngularCompiler({ root }),
        api.withDiskStore({ dir }),
      );
      for (const [name, { compiler }] of Object.entries({ running, restarted })) {
        const result = await compiler.build(toModules(sources), { tsconfig });
        const found = [...differences(result, clean), ...unmet(step, result)];
        faults.push(...found.map((fault) => `step ${index}, ${name}: ${fault}`));
      }
      await restarted.destroy();
      if (faults.length > 0) break;
    }
  } finally {
    await running.destroy();
  }
  return faults;
}

function unmet(step: Step, { ok, diagnostics, compiled, reasons }: BuildResult): string[] {
  const codes = [...new Set(diagnostics.map(({ code }) => code))].join(' ');
  const uncached = Object.values(reasons).find(({ kind }) => kind === 'uncached');
  const sorted = (paths: readonly string[]) => [...paths].sort().join(' ');
  const faults = [
    step.reports !== 'anything' && (step.reports ? !codes.includes(step.reports) : !ok)
      ? `reported "${codes}": ${diagnostics[0]?.message}`
      : '',
    step.compiles && sorted(compiled) !== sorted(step.compiles)
      ? `compiled "${sorted(compiled)}"`
      : '',
    !!uncached !== !!step.uncached ? `uncached: ${uncached?.message}` : '',
    ...Object.entries(step.because ?? {}).map(([path, text]) =>
      reasons[path]?.message.includes(text) ? '' : `${path} because: ${reasons[path]?.message}`,
    ),
  ];
  return faults.filter(Boolean);
}
