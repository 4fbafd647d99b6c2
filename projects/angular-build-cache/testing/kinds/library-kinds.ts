import { Builder, packagerTarget, plainCache } from 'angular-build-cache/internal';
import { join } from 'node:path';
import { nodePlatform } from '../../node/src/compiler/angular-compiler';
import { NodeDisk } from '../../node/src/files/node-disk';
import { planOf } from '../../node/src/ng/packager/entry-point-plan';
import { flatBundleKind } from '../../node/src/ng/packager/flat-bundle.kind';
import { Trial } from '../../node/src/ng/trial.kind';
import { DiskStore } from '../../node/src/store/disk-store';
import { Stages } from '../cli/stages';
import { writeFiles } from '../disk/scratch';

/** Has the kinds that only a library or a new version of a tool needs make a record each. */
export async function recordLibraryKinds(root: string, dir: string): Promise<void> {
  writeFiles(root, { 'lib/api.ts': `export const size = Date.now() > 0 ? 'tiny' : 'huge';` });
  const [rootDir, outDir] = [join(root, 'lib'), join(root, 'out')];
  const options = {
    ...{
      rootDir,
      outDir,
      declarationDir: outDir,
      declaration: true,
      skipLibCheck: true,
      types: [],
    },
    ...{ flatModuleId: 'lib', flatModuleOutFile: 'lib.js' },
  };
  const { flatModule, tsconfig, entryPoint } = planOf(options, [join(rootDir, 'api.ts')], root);
  const target = packagerTarget(
    { name: 'ng-packagr', version: '21', entryPoint },
    { bundleStyles: async () => [], receive: () => undefined },
  );
  const store = new DiskStore(dir);
  const builder = new Builder(nodePlatform(root, new NodeDisk()), plainCache(), [store], {});
  await builder.build([flatModule], { tsconfig }, () => undefined, { target });
  await builder.close();

  const entry = join(outDir, 'lib.js');
  const fileCache = new Map([[entry, { content: 'export {};' }]]);
  const job = {
    entry,
    fileCache,
    entryName: 'lib',
    moduleName: 'lib',
    dir: outDir,
    sourcemap: false,
  };
  const files = [{ type: 'chunk', fileName: 'lib.mjs', text: 'export {};' } as const];
  await new Stages(root, dir).build((cache) =>
    cache.through(flatBundleKind, { job, versions: '4' }, async () => ({
      files,
      hasWarned: false,
    })),
  );

  const tool = { name: 'ng-packagr', version: '21.99.0', isKnown: false };
  await new Trial({ tool, product: 'library' }, store).conclude('different');
}
