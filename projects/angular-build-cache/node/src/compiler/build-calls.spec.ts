import type { BuildEvent } from 'angular-build-cache';
import { APP, APP_TSCONFIG, badge, tsconfigOf } from '../../../testing/apps/small-app';
import { scratchProject, writeFiles } from '../../../testing/disk/scratch';
import { startInstance } from '../../../testing/instances/instance';
import { warmApi } from '../../../testing/instances/warm-api';
import { cleanBuild, differences, toModules } from '../../../testing/reference/clean-build';

const root = scratchProject();
const start = () => startInstance(warmApi.withAngularCompiler({ root }));
const EDITED = { ...APP, 'badge.html': '<i>Edited</i>' };
const [clean, cleanEdited] = [APP, EDITED].map((it) => cleanBuild(root, it, APP_TSCONFIG));

describe('events$', () => {
  it('reports the start, progress, each module and the end', async () => {
    const { build, events } = start();
    await build(APP);
    for (const phase of ['check', 'emit']) {
      const progress = events.filter((it) => it.type === 'progress' && it.phase === phase);
      expect(progress.at(0)).toMatchObject({ done: 0, total: 2 });
      expect(progress.at(-1)).toMatchObject({ done: 2, total: 2 });
    }

    events.length = 0;
    const { reasons, checkReasons } = await build(EDITED);
    expect(events.filter(({ type }) => type !== 'progress')).toEqual([
      { type: 'start' },
      { type: 'checked', path: 'badge.ts', reason: checkReasons['badge.ts'] },
      { type: 'compiled', path: 'badge.ts', reason: reasons['badge.ts'] },
      { type: 'reused', path: 'view.ts' },
      {
        type: 'end',
        ok: true,
        checked: 1,
        compiled: 1,
        reused: 1,
        milliseconds: expect.any(Number),
      },
    ]);
  });
});

describe('the result', () => {
  const NEW = { kind: 'new', message: 'it is new to the cache' };

  it('holds compile errors, with their places counted from 1, and no outputs', async () => {
    const { build, events } = start();
    expect(await build({ ...APP, 'badge.html': '\n<b>{{ nope }}</b>' })).toEqual({
      ok: false,
      outputs: {},
      compiled: [],
      reused: [],
      reasons: {},
      checked: ['badge.ts', 'view.ts'],
      checkReasons: { 'badge.ts': NEW, 'view.ts': NEW },
      diagnostics: [
        expect.objectContaining({
          ...{ path: 'badge.html', line: 2, column: 7, code: 'TS2339', severity: 'error' },
          message: "Property 'nope' does not exist on type 'Badge'.",
        }),
      ],
    });
    expect(events.at(-1)).toMatchObject({ type: 'end', ok: false });
  });

  it('is the caller’s own: changing it does not reach the next build', async () => {
    const { build } = start();
    const sources = { ...APP, 'badge.html': '{{ label }}' };
    const first = await build(sources);
    const expected = JSON.stringify([first.outputs, first.diagnostics]);
    first.diagnostics[0].message = first.outputs['out/view.js'] = 'scribble';
    const second = await build(sources);
    expect(JSON.stringify([second.outputs, second.diagnostics])).toBe(expected);
  });

  it('gives a reason for each compiled module, in words to act on', async () => {
    const { build } = start();
    expect((await build(APP)).reasons['view.ts']).toEqual(NEW);
    expect((await build(EDITED)).reasons).toEqual({
      'badge.ts': { kind: 'edited', file: 'badge.html', message: '`badge.html` was edited' },
    });
    const renamed = { ...EDITED, 'badge.ts': badge(`text = input('');`) };
    expect((await build(renamed)).reasons['view.ts']).toEqual({
      kind: 'dependency',
      file: 'badge.ts',
      message: 'input `label` of `Badge` in `badge.ts` was renamed to `text`',
    });
    const tsconfig = tsconfigOf('es2020', { removeComments: true });
    expect((await build(renamed, { tsconfig })).reasons['view.ts'].kind).toBe('options');
  });
});

describe('an aborted build', () => {
  const reason = new Error('enough');

  it('does not start if its signal came first', async () => {
    const { build, events } = start();
    await expect(build(APP, { signal: AbortSignal.abort(reason) })).rejects.toBe(reason);
    expect(events).toEqual([]);
  });

  it.each(['start', 'scan', 'analyse', 'check', 'emit'])(
    'rejects, and leaves the cache sound, at %s',
    async (moment) => {
      const { build, compiler } = start();
      const controller = new AbortController();
      const nameOf = (event: BuildEvent) => (event.type === 'progress' ? event.phase : event.type);
      compiler.events$.subscribe((event) => nameOf(event) === moment && controller.abort(reason));
      await expect(build(APP, { signal: controller.signal })).rejects.toBe(reason);
      expect(differences(await build(APP), clean)).toEqual([]);
    },
  );

  it('is what destroy makes of a running build and of any later one', async () => {
    const { build, destroy } = start();
    const running = expect(build(APP)).rejects.toThrow('destroyed');
    await destroy();
    await running;
    await expect(build(APP)).rejects.toThrow('destroyed');
  });
});

describe('overlapping calls', () => {
  it('each get the result for their own input, whatever becomes of the others', async () => {
    const { build, events } = start();
    const controller = new AbortController();
    const calls = [APP, { 'view.ts': 'broken(' }, EDITED, APP].map((sources) => build(sources));
    const aborted = build(EDITED, { signal: controller.signal });
    controller.abort();
    await expect(aborted).rejects.toMatchObject({ name: 'AbortError' });

    const [first, broken, edited, again] = await Promise.all(calls);
    expect([first, edited, again].map(({ outputs }) => outputs)).toEqual(
      [clean, cleanEdited, clean].map(({ outputs }) => outputs),
    );
    expect([broken.ok, again.compiled]).toEqual([false, []]);
    const bounds = events.map(({ type }) => type).filter((type) => /start|end/.test(type));
    expect(bounds).toEqual(calls.flatMap(() => ['start', 'end']));
  });

  it('are not reached by a change to their arguments', async () => {
    const [modules, tsconfig] = [toModules(APP), tsconfigOf('es2020', { rootDir: '.' })];
    const call = start().compiler.build(modules, { tsconfig });
    modules[0].source = 'broken(';
    tsconfig.compilerOptions.outDir = 'elsewhere';
    expect(differences(await call, clean)).toEqual([]);
  });
});

it('tracks and emits a file on disk that only an import reaches', async () => {
  const { build } = start();
  const tsconfig = tsconfigOf('es5');
  const given = { 'main.ts': `export { tax } from './lib/tax';` };
  for (const rate of [1, 2]) {
    const onDisk = { 'lib/tax.ts': `export const tax = ${rate};` };
    writeFiles(root, onDisk);
    const result = await build(given, { tsconfig });
    expect(differences(result, cleanBuild(root, { ...given, ...onDisk }, tsconfig))).toEqual([]);
    expect(result.outputs['out/lib/tax.js']).toContain(`tax = ${rate}`);
  }
  const overlaid = await build({ ...given, 'lib/tax.ts': 'export const tax = 3;' }, { tsconfig });
  expect(overlaid.outputs['out/lib/tax.js']).toContain('tax = 3');
});

it('has the strict options of a new Angular app without a tsconfig', async () => {
  const { build } = start();
  const codesOf = async (sources: Record<string, string>) =>
    (await build(sources, { tsconfig: undefined })).diagnostics.map(({ code }) => code);
  const loose = `export const f = (untyped) => 1;
    export class Child extends Error { message = ''; }
    export const read = (bag: Record<string, number>) => bag.key;`;
  expect(await codesOf({ 'loose.ts': loose })).toEqual(['TS7006', 'TS4114', 'TS4111']);
  expect(await codesOf({ ...APP, 'badge.ts': badge('label = input(0);') })).toEqual(['TS2322']);
  const { outputs } = await build(APP, { tsconfig: undefined });
  expect(Object.keys(outputs)).toEqual(['badge.js', 'view.js']);
});
