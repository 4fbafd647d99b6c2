import fc from 'fast-check';
import { NodeDisk } from '../../node/src/files/node-disk';
import { LIGHT } from '../apps/light-typings';
import { CachedCli } from '../cli/cached-cli';
import { CliProject } from '../cli/cli-project';
import { cliApi } from '../cli/warm-session';
import { LinkedFolders } from '../disk/links';
import { warmApi } from '../instances/warm-api';
import { cleanBuild, differences, type Sources } from '../reference/clean-build';
import { withReplayFolders } from '../replay/replay';
import { component, view } from '../stories/sources';

const badge = (members: string) =>
  component(
    'Badge',
    `selector, templateUrl: './badge.html', styleUrl: './badge.scss'`,
    members,
    'selector from ./names',
  );
const THEME = '_theme.scss';

/** What each file may be saved as. `undefined` deletes it. */
const VERSIONS: Record<string, (string | undefined)[]> = {
  'view.ts': ['a', 'b'].map((it) => view(`<app-badge label="${it}" />`, 'Badge from ./badge')),
  'badge.ts': [badge(`label = input('');`), badge(`@Input() label = '';`), undefined],
  'badge.html': ['<b>One</b>', '<i>Two</i>', undefined],
  'badge.scss': [`@use 'theme';`, `@use 'theme' as *;`, undefined],
  [THEME]: ['b {\n  color: red;\n}', 'b {\n  color: teal;\n}', undefined],
  'names.ts': [
    ...[`'app-badge'`, `'app-badge, [badge]'`].map((it) => `export const selector = ${it};`),
    undefined,
  ],
};
const PATHS = Object.keys(VERSIONS);
const tsconfig = { ...LIGHT.tsconfig, files: ['view.ts'] };

interface Contender {
  write(sources: Sources): void;
  start(): {
    /** Of whatever is on disk at each moment. */
    build(): Promise<unknown>;
    faultsIn(sources: Sources): Promise<string[]>;
    close(): Promise<void>;
  };
}

const CONTENDERS = {
  ngc(root: string, dir: string): Contender {
    const disk = new LinkedFolders(root, () => true);
    const { createBuildCache, withAngularCompiler, withDiskStore } = warmApi;
    return {
      write: (sources) => disk.update({}, sources),
      start() {
        const instance = createBuildCache(withAngularCompiler({ root }), withDiskStore({ dir }));
        const build = () => instance.compiler.build([], { tsconfig });
        return {
          build,
          async faultsIn(sources) {
            // `ngc` compiles no Sass. The sheet comes to the text of its partial.
            if (!(THEME in sources)) return (await build()).ok ? ['it lacks a partial'] : [];
            const css = 'badge.scss' in sources && { 'badge.scss': sources[THEME] };
            return differences(await build(), cleanBuild(root, { ...sources, ...css }, tsconfig));
          },
          close: () => instance.destroy(),
        };
      },
    };
  },

  cli(root: string, dir: string): Contender {
    const project = new CliProject(root, {});
    const stateOf = (sources: Sources) => ({ sources, links: {}, tsconfig });
    return {
      write: (sources) => project.write(stateOf(sources)),
      start() {
        const instance = new CachedCli(cliApi, dir, {});
        return {
          build: () => project.compile(instance),
          faultsIn: async (sources) =>
            (await project.compare(stateOf(sources), [instance]))[0].faults,
          close: () => instance.close(),
        };
      },
    };
  },
};

type Save = [file: number, version: number];

function saved(sources: Sources, [file, version]: Save): Sources {
  const path = PATHS[file % PATHS.length];
  const { [path]: before, ...rest } = sources;
  const others = VERSIONS[path].filter((it) => it !== before);
  const text = others[version % others.length];
  return text === undefined ? rest : { ...rest, [path]: text };
}

/** Calls `onLook` each time that `work` looks at one of the app's files, just before it does. */
async function watchingLooks(work: () => Promise<unknown>, onLook: () => void): Promise<void> {
  const { kindOf, textOf, hashOf } = NodeDisk.prototype;
  for (const [name, method] of Object.entries({ kindOf, textOf, hashOf })) {
    function look(this: NodeDisk, path: string) {
      if (PATHS.some((it) => path.endsWith(`/${it}`))) onLook();
      return method.call(this, path);
    }
    Object.assign(NodeDisk.prototype, { [name]: look });
  }
  await work().finally(() => Object.assign(NodeDisk.prototype, { kindOf, textOf, hashOf }));
}

const number = fc.noBias(fc.nat(9999));
const save = fc.tuple(number, number);
const round = fc.record({
  /** Gives the build something to do. */
  before: save,
  /** Each after so many more looks at files. */
  during: fc.array(fc.tuple(fc.noBias(fc.nat(25)), save), { minLength: 1, maxLength: 2 }),
  isNewProcess: fc.boolean(),
});

/**
 * Saves, deletes and restores files at random moments of a build, which must not throw. A quiet
 * build must then equal a clean one, and so must one after the saves are undone. Gives how many
 * saves fell into a build.
 */
export async function editsInMidBuildLeaveNoTrace(run: {
  against: keyof typeof CONTENDERS;
  rounds: number;
  seed: number;
}): Promise<number> {
  const first = {
    ...LIGHT.sources,
    ...Object.fromEntries(PATHS.map((it) => [it, VERSIONS[it][0]!])),
  };
  return withReplayFolders(async (root, dir) => {
    const contender = CONTENDERS[run.against](root, dir);
    let instance = contender.start();
    let midBuild = 0;
    for (const it of fc.sample(round, { seed: run.seed, numRuns: run.rounds })) {
      // A text that no record is for, or there would soon be nothing but hits.
      const fresh = (sources: Sources, path: string) =>
        path in sources && path !== THEME
          ? { ...sources, [path]: sources[path] + '\n'.repeat(midBuild + 1) }
          : sources;
      const start = fresh(saved(first, it.before), PATHS[it.before[1] % PATHS.length]);
      let now = start;
      contender.write(now);
      if (it.isNewProcess) instance = (await instance.close(), contender.start());

      const pending = it.during.map(([looks, save]) => ({ looks, save }));
      await watchingLooks(instance.build, () => {
        if (!pending[0] || pending[0].looks-- > 0) return;
        contender.write((now = saved(now, pending.shift()!.save)));
        midBuild++;
      });

      for (const sources of [now, start]) {
        contender.write(sources);
        const faults = await instance.faultsIn(sources);
        if (faults.length > 0) throw new Error([JSON.stringify(it), ...faults].join('\n'));
        if (it.isNewProcess) instance = (await instance.close(), contender.start());
      }
    }
    await instance.close();
    return midBuild;
  });
}
