import type { Metafile } from 'esbuild';
import fc from 'fast-check';
import { dirname } from 'node:path';
import { scratchFolder, writeFiles } from '../../../../testing/disk/scratch';
import { AngularBuild } from './angular-build';
import { withOneFilePerPackage } from './licence-inputs';

const PACKAGES = {
  'node_modules/kit': { name: 'kit', version: '1.0.0', license: 'MIT' },
  'node_modules/kit-two': { name: 'kit-two', version: '1.0.0', license: 'ISC' },
  'node_modules/@scope/a': { name: '@scope/a', version: '1.0.0', license: 'MIT' },
  'node_modules/@scope/b': { name: '@scope/b', version: '1.0.0', license: 'MIT' },
  'node_modules/@scope/a/node_modules/kit': { name: 'kit', version: '2.0.0', license: 'MIT' },
  'node_modules/custom': { name: 'custom', version: '1.0.0', license: 'SEE LICENSE IN terms' },
};
const PATHS = [...Object.keys(PACKAGES), 'node_modules/bare', 'src'].flatMap((folder) =>
  ['one.js', 'deep/two.js'].map((name) => `${folder}/${name}`),
);

const metafileOf = (chunks: [string, number][][]) =>
  ({
    outputs: Object.fromEntries(
      chunks.map((inputs, index) => [
        `chunk-${index}.js`,
        {
          inputs: Object.fromEntries(inputs.map(([it, bytesInOutput]) => [it, { bytesInOutput }])),
        },
      ]),
    ),
  }) as Metafile;

it('keeps the first file of each package that adds to a chunk', () => {
  const [one, two] = PATHS;
  const { outputs } = withOneFilePerPackage(
    metafileOf([
      [
        [one, 1],
        [two, 1],
      ],
      [
        [one, 0],
        [two, 1],
      ],
    ]),
  );
  expect(Object.values(outputs).map(({ inputs }) => Object.keys(inputs))).toEqual([[one], [two]]);
});

it("leaves the CLI's text of licences as it is", async () => {
  const root = scratchFolder();
  for (const [folder, manifest] of Object.entries(PACKAGES))
    writeFiles(root, {
      [`${folder}/package.json`]: JSON.stringify(manifest),
      [`${folder}/LICENSE`]: `The licence of ${folder}`,
      [`${folder}/terms`]: `The terms of ${folder}`,
    });
  const extract = new AngularBuild(dirname(require.resolve('@angular/build/package.json'))).take<
    (metafile: Metafile, root: string) => Promise<string>
  >('extractLicenses', 'tools/esbuild/license-extractor');
  const input = fc.tuple(fc.constantFrom(...PATHS), fc.nat(2));
  await fc.assert(
    fc.asyncProperty(fc.array(fc.array(input), { maxLength: 4 }), async (chunks) => {
      const metafile = metafileOf(chunks);
      expect(await extract(withOneFilePerPackage(metafile), root)).toBe(
        await extract(metafile, root),
      );
    }),
    { seed: 16, numRuns: 100 },
  );
});
