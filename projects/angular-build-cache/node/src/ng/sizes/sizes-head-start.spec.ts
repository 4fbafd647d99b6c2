import type { Metafile } from 'esbuild';
import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { Stages } from '../../../../testing/cli/stages';
import { scratchFolder } from '../../../../testing/disk/scratch';
import { DiskStore } from '../../store/disk-store';
import { LocalRecords } from '../../store/local-records';
import { AngularBuild } from '../internals/angular-build';
import type { MeasureSizes } from '../internals/output-hooks';
import { BLOCK_BYTES } from './primed-brotli';
import { SizesHeadStart } from './sizes-head-start';
import { TransferSizes } from './transfer-sizes';

const KIT = readFileSync(require.resolve('prettier/plugins/typescript.js'), 'latin1').slice(
  0,
  BLOCK_BYTES + 100,
);
const measureOfCli = new AngularBuild(
  dirname(require.resolve('@angular/build/package.json')),
).take<MeasureSizes>('calculateEstimatedTransferSizes', 'tools/esbuild/utils');

let root: string;
beforeEach(() => (root = scratchFolder()));

/** Checks the size of a script that is `kit` and then `app`, and tells if the CLI had to measure it. */
async function isMeasured(kit: string, app: string, edited: string, source = String(measureOfCli)) {
  const file = { path: 'main.js', contents: Buffer.from(kit + app), hash: '', type: 0 };
  const inputs = {
    'node_modules/kit/index.js': { bytesInOutput: kit.length },
    'src/app.ts': { bytesInOutput: app.length },
  };
  const metafile = { outputs: { 'main.js': { inputs, imports: [] } } } as unknown as Metafile;
  const measure = Object.assign(jest.fn(measureOfCli), { toString: () => source });
  const store = new DiskStore(join(root, 'cache'));
  const name = { project: 'shop', configuration: 'production' };
  const headStart = new SizesHeadStart(new LocalRecords(store, undefined), name, root);
  await headStart.expectEdits([join(root, edited)]);
  headStart.stop();
  const logs = await new Stages(root, store).build(async (cache) => {
    const sizes = new TransferSizes(cache, [file], measure, false, headStart);
    const lines = [sizes.print((all) => String(all.get(file.path)), [metafile])];
    await sizes.fillIn(lines);
    await sizes.remember();
    return lines;
  });
  headStart.close();
  expect(logs).toEqual([String((await measureOfCli([file])).get(file.path))]);
  return measure.mock.calls.length > 0;
}

it('serves a build whose script starts as the last one did, and no other', async () => {
  expect(await isMeasured(KIT, 'first()', 'src/app.ts')).toBe(true);
  expect(await isMeasured(KIT, 'second()', 'src/app.ts')).toBe(false);
  expect(await isMeasured(KIT, 'third()', 'src/types.ts')).toBe(true);
  expect(await isMeasured(`;${KIT}`, 'fourth()', 'src/app.ts')).toBe(true);
  expect(await isMeasured(`;${KIT}`, 'fifth()', 'src/app.ts')).toBe(false);
});

it('leaves all to a CLI that measures in another way', async () => {
  const source = String(measureOfCli).replace('.contents, (error', '.contents, options, (error');
  await isMeasured(KIT, 'first()', 'src/app.ts');
  expect(await isMeasured(KIT, 'second()', 'src/app.ts', source)).toBe(true);
});
