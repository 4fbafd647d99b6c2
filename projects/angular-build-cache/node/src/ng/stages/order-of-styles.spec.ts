import { Stages } from '../../../../testing/cli/stages';
import { scratchFolder } from '../../../../testing/disk/scratch';
import { optimizeChunksThrough } from './chunks.kind';
import { freeze } from './frozen';
import { inlineThrough } from './inlining.kind';

const convert = <File>(file: File) => file;

/** As the CLI has it, with the images of the styles in the order that those were done. */
function bundleWith(images: string[], bytes = 1) {
  const inputs = Object.fromEntries(images.map((it) => [it, { bytes, imports: [] }]));
  const outputFiles = ['main.js', ...images].map((path) => ({
    path,
    contents: Buffer.from(path),
    hash: path,
    type: 0,
  }));
  return { outputFiles, metafile: { inputs, outputs: {} }, errors: [], warnings: [] };
}

const textsOf = ({
  outputFiles = [],
}: {
  outputFiles?: { path: string; contents: Uint8Array }[];
}) => Object.fromEntries(outputFiles.map((it) => [it.path, Buffer.from(it.contents).toString()]));

it('optimizes chunks again for another metafile, but not for styles that end in another order', async () => {
  const stages = new Stages(scratchFolder(), scratchFolder());
  const run = jest.fn(async () => bundleWith([]));
  const optimize = (bundle: ReturnType<typeof bundleWith>) =>
    stages.build((cache) =>
      optimizeChunksThrough(
        cache,
        { subject: 'app', bundle: freeze(bundle), options: '' },
        run,
        convert,
      ),
    );
  await optimize(bundleWith(['a.png', 'b.png']));
  await optimize(bundleWith(['b.png', 'a.png']));
  expect(run).toHaveBeenCalledTimes(1);
  await optimize(bundleWith(['b.png', 'a.png'], 2));
  expect(run).toHaveBeenCalledTimes(2);
});

it('replays an inlining, with each image under its name, for styles that end in another order', async () => {
  const stages = new Stages(scratchFolder(), scratchFolder());
  let runs = 0;
  const inline = async (images: string[]) => {
    const bundle = bundleWith(images);
    const job = { options: {}, files: bundle.outputFiles, locales: [{ locale: 'de' }] };
    const run = async () => (runs++, new Map([['de', bundle]]));
    const all = await stages.build((cache) =>
      inlineThrough(cache, job, run, { version: '21', convert }),
    );
    return textsOf(all.get('de')!);
  };
  const first = await inline(['b.png', 'a.png']);
  expect(await inline(['a.png', 'b.png'])).toEqual(first);
  expect(runs).toBe(1);
});
