import {
  type BuildOptions,
  type BuildResult,
  withRemoteStore,
  ɵcompilerFeature,
} from 'angular-build-cache';
import {
  type Analysis,
  type Outline,
  packSchema,
  type ProgramShape,
  type Resolution,
  seal,
  unseal,
} from 'angular-build-cache/internal';
import fc from 'fast-check';
import { basename, join, relative } from 'node:path';
import type { Output } from '../../../internal/src/emit/output.kind';
import type { StoredRecord } from '../../../internal/src/store/records';
import { LIGHT } from '../../../testing/apps/light-typings';
import { scratchFolder, scratchProject, writeFiles } from '../../../testing/disk/scratch';
import { warmPlatform } from '../../../testing/instances/warm-api';
import { toModules } from '../../../testing/reference/clean-build';
import { serve } from '../../../testing/servers/loopback';
import { Shelf } from '../../../testing/servers/shelf';
import { component } from '../../../testing/stories/sources';
import { NodeDisk } from '../files/node-disk';
import { createBuildCache } from '../public-api';
import { nodeCodec } from '../codec';

const MODULES = [
  { path: 'rate.ts', source: 'export const rate = 0.2;' },
  { path: 'tax.ts', source: "import { rate } from './rate'; export const tax = 10 * rate;" },
];
const STYLED = toModules({
  ...LIGHT.sources,
  'card.ts': component('Card', `template: '', styleUrls: ['./card.scss', './more.css']`),
  'card.scss': 'p { b { top: 0; } }',
  'more.css': 'i { top: 0; }',
});
const TSCONFIG = {
  compilerOptions: { module: 'preserve', lib: ['es5'], types: [], outDir: 'out' },
};

const root = scratchProject();
/** Another project on the same machine, which no build of this one may touch. */
const outside = scratchFolder();
const OUTSIDE_FILES = ['private.ts', 'package.json', 'node_modules/private/index.d.ts'];
const FILE_TYPES = ['text', 'directories', 'kind', 'upwards'] as const;
const pathsTo = (file: string) => [join(outside, file), relative(root, join(outside, file))];

const honest = new Shelf();
let clean: BuildResult;

type Project = [modules: typeof MODULES, options: BuildOptions];
const PLAIN_PROJECT: Project = [MODULES, { tsconfig: TSCONFIG }];
const STYLED_PROJECT: Project = [STYLED, { tsconfig: LIGHT.tsconfig }];

async function build(shelf: Shelf, project = PLAIN_PROJECT): Promise<BuildResult> {
  const { compiler, destroy } = createBuildCache(
    ɵcompilerFeature(() => warmPlatform(root)),
    withRemoteStore({ url: await serve(shelf.listener), write: shelf === honest }),
  );
  return compiler.build(...project).finally(destroy);
}

interface Values {
  resolution: Resolution;
  outline: Outline;
  program: ProgramShape;
  analysis: Analysis;
  usage: unknown;
  check: unknown;
  style: unknown;
  output: Output;
}

/** The honest records with those of one kind changed, under checksums as valid as any writer's. */
async function forge<Name extends keyof Values>(
  kind: Name,
  change: (value: Values[Name], record: StoredRecord) => unknown,
): Promise<Shelf> {
  const forged = new Shelf();
  for (const [url, bytes] of honest.values) {
    const key = basename(url, '.pack');
    const pack = (await unseal(nodeCodec, key, bytes, packSchema()))!;
    for (const record of pack.flatMap(([, records]) => records)) {
      if (record.kind === kind) change(record.value as Values[Name], record);
    }
    forged.values.set(url, Buffer.from(await seal(nodeCodec, key, pack)));
  }
  return forged;
}

async function outputsReadingNothingOutside(forged: Shelf, project?: Project) {
  const spies = (['kindOf', 'textOf', 'hashOf', 'directoriesIn'] as const).map((method) =>
    jest.spyOn(NodeDisk.prototype, method),
  );
  const { outputs } = await build(forged, project);
  const asked = spies.flatMap(({ mock }) => mock.calls.map(([path]) => path));
  expect(asked).not.toEqual([]);
  expect(asked.filter((path) => path.startsWith(outside))).toEqual([]);
  return outputs;
}

async function expectNothingOutsideRead(forged: Shelf): Promise<void> {
  expect(await outputsReadingNothingOutside(forged)).toEqual(clean.outputs);
}

beforeAll(async () => {
  writeFiles(outside, Object.fromEntries(OUTSIDE_FILES.map((path) => [path, '{}'])));
  clean = await build(honest);
  expect(Object.keys(clean.outputs)).toEqual(['out/rate.js', 'out/tax.js']);
});
afterEach(() => jest.restoreAllMocks());

it('takes forged code for real, which is why write access needs trust', async () => {
  const result = await build(await forge('output', ({ files }) => (files[0][1] = 'forged();')));
  expect(result.outputs).toEqual({ 'out/rate.js': 'forged();', 'out/tax.js': 'forged();' });
});

describe('a record does not have a file written', () => {
  it.each<[string, (name: string) => string]>([
    ['above the project', (name) => `../${name}`],
    ['at an absolute path', (name) => join(outside, name)],
    ['by way of outDir', (name) => `out/../../${name}`],
    ['by way of backslashes', (name) => `out/..\\..\\${name}`],
    ['on another drive', (name) => `C:/out/${name}`],
    ['in a folder whose name begins like outDir', (name) => `outer/${name}`],
    ['among the sources', (name) => name],
    ['into a package', (name) => `node_modules/${name}`],
    ["under another module's name", () => 'out/main.js'],
    ['with another ending', (name) => `out/${name}.sh`],
  ])('%s', async (_, place) => {
    const forged = await forge('output', ({ files }) =>
      files.push([place(basename(files[0][0])), 'forged();']),
    );
    const { compiled, outputs } = await build(forged);
    expect(compiled).toEqual(clean.compiled);
    expect(outputs).toEqual(clean.outputs);
  });

  it.each([
    ['above the project', '../..'],
    ['elsewhere', outside],
  ])('outside outDir by a source root %s', async (_, sourceRoot) => {
    const forged = await forge('program', (shape) => (shape.sourceRoot = sourceRoot));
    const paths = Object.keys((await build(forged)).outputs);
    expect(paths).toEqual(MODULES.map(() => expect.stringMatching(/^out\/(?!.*\.\.)/)));
  });
});

describe.each(OUTSIDE_FILES)("a record does not have another project's %s read", (file) => {
  it('as the target of an import', async () => {
    for (const path of pathsTo(file)) {
      const target = { path, external: false, followLinks: false };
      await expectNothingOutsideRead(await forge('resolution', (it) => it.targets.push(target)));
    }
  });

  it.each(['import', 'path', 'types'] as const)('as a reference of the kind %s', async (kind) => {
    for (const name of [...pathsTo(file), `rxjs/../../${pathsTo(file)[1]}`]) {
      const reference = { kind, name, role: 'eager' as const };
      await expectNothingOutsideRead(await forge('outline', (it) => it.references.push(reference)));
    }
  });

  it.each(['resolution', 'check'] as const)('as an input of its %s', async (kind) => {
    for (const type of FILE_TYPES) {
      const forged = await forge(kind, (_, it) =>
        it.dependencies.push([type, pathsTo(file)[1], '']),
      );
      await expectNothingOutsideRead(forged);
    }
  });
});

describe("a record of a component does not have another project's file read", () => {
  let styled: BuildResult;
  beforeAll(async () => {
    writeFiles(outside, { 'private.css': 'u { top: 0; }', 'private.scss': 'u { top: 0; }' });
    styled = await build(honest, STYLED_PROJECT);
    expect(styled.outputs['card.js']).toContain('p b {');
  });

  it.each(['analysis', 'style'] as const)('as an input of its %s', async (kind) => {
    for (const type of FILE_TYPES) {
      for (const path of pathsTo('private.scss')) {
        const forged = await forge(kind, (_, it) => it.dependencies.push([type, path, '']));
        expect(await outputsReadingNothingOutside(forged, STYLED_PROJECT)).toEqual(styled.outputs);
      }
    }
  });

  it.each(['private.css', 'private.scss'])('as the style sheet %s', async (file) => {
    for (const path of [...pathsTo(file), `/${join(outside, file)}`]) {
      const forged = await forge('analysis', (it) => it.sheets.push(path));
      expect(await outputsReadingNothingOutside(forged, STYLED_PROJECT)).toEqual(styled.outputs);
    }
  });
});

/** Each place in a value that has a string, a number or a boolean. */
const leavesOf = (value: object): [Record<string, unknown>, string][] =>
  Object.entries(value).flatMap(([name, inner]) =>
    inner && typeof inner === 'object' ? leavesOf(inner) : [[value as never, name]],
  );

it.each([
  'resolution',
  'outline',
  'program',
  'analysis',
  'usage',
  'check',
  'style',
  'output',
] as const)(
  'takes a value of the wrong type anywhere in a record of the kind %s for a miss',
  async (kind) => {
    const { outputs } = await build(honest, STYLED_PROJECT);
    const property = fc.asyncProperty(fc.noBias(fc.nat()), fc.jsonValue(), async (at, junk) => {
      const forged = await forge(kind, (_, record) => {
        const leaves = leavesOf(record);
        const [owner, name] = leaves[at % leaves.length];
        if (typeof owner[name] !== typeof junk) owner[name] = junk;
      });
      expect(await build(forged, STYLED_PROJECT)).toMatchObject({ outputs, diagnostics: [] });
    });
    await fc.assert(property, { seed: 20_262, numRuns: 3 });
  },
);
