import { buildSync } from 'esbuild';
import { basename } from 'node:path';
import { scratchFolder, writeFiles } from '../../../../testing/disk/scratch';
import { editOffsetsIn } from './edit-offsets';

const logs = (name: string) => `console.log('${name.repeat(100)}', 1);`;

const FILES = {
  'node_modules/kit/index.js': logs('kit'),
  'src/main.js': `import 'kit'; import './early.js'; import './shared.js'; import './routes.js'; ${logs('main')}`,
  'src/early.js': logs('early'),
  'src/routes.js': `import('./first.js'); ${logs('routes')} import('./second.js');`,
  'src/first.js': `import './shared.js'; ${logs('first')}`,
  'src/second.js': `import('./deep.js'); ${logs('second')}`,
  'src/deep.js': logs('deep'),
  'src/shared.js': logs('shared'),
};

function bundle(files: Record<string, string>) {
  const root = scratchFolder();
  writeFiles(root, files);
  const { metafile, outputFiles } = buildSync({
    ...{ absWorkingDir: root, entryPoints: ['src/main.js'], outdir: '.', format: 'esm' },
    ...{ bundle: true, splitting: true, minify: true, metafile: true, write: false },
  });
  const { contents, hash } = outputFiles.find((it) => basename(it.path) === 'main.js')!;
  return {
    contents,
    offsets: editOffsetsIn({ path: 'main.js', contents, hash }, metafile.outputs),
  };
}

const modules = Object.keys(FILES).filter((it) => it.startsWith('src/'));
const before = bundle(FILES);

it("knows the project's modules alone", () =>
  expect([...before.offsets.keys()].sort()).toEqual([...modules].sort()));

it.each(modules)('is a little short of where an edit to %s shows', (module) => {
  const text = FILES[module].replace(/(console.log\(')/, '$1 ');
  const { contents } = bundle({ ...FILES, [module]: text });
  const shows = contents.findIndex((byte, index) => byte !== before.contents[index]);
  const short = shows - before.offsets.get(module)!;
  expect(short).toBeGreaterThanOrEqual(0);
  expect(short).toBeLessThan(100);
});
