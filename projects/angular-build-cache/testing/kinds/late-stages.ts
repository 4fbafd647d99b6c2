import { join } from 'node:path';
import { BLOCK_BYTES } from '../../node/src/ng/sizes/primed-brotli';
import { SizesHeadStart } from '../../node/src/ng/sizes/sizes-head-start';
import { sizesKind } from '../../node/src/ng/sizes/sizes.kind';
import { optimizeChunksThrough } from '../../node/src/ng/stages/chunks.kind';
import { freeze } from '../../node/src/ng/stages/frozen';
import { indexPageThrough } from '../../node/src/ng/stages/index-page.kind';
import { inlineThrough } from '../../node/src/ng/stages/inlining.kind';
import { translationLoaderThrough } from '../../node/src/ng/stages/translations.kind';
import { DiskStore } from '../../node/src/store/disk-store';
import { LocalRecords } from '../../node/src/store/local-records';
import { applicationAt, cachedBundle } from '../cli/bundling';
import { Stages } from '../cli/stages';

const fileOf = (path: string, text: string) => ({
  path,
  contents: Buffer.from(text),
  hash: text,
  type: 0,
});

/** A script whose module comes after more than a block of other code. */
async function recordLastScript(root: string, dir: string): Promise<void> {
  const script = fileOf('main.js', `${' '.repeat(BLOCK_BYTES)}app();`);
  const inputs = { 'node_modules/kit/kit.mjs': BLOCK_BYTES, 'src/page.ts': 6 };
  const sized = Object.entries(inputs).map(([path, bytesInOutput]) => [path, { bytesInOutput }]);
  const outputs = { 'main.js': { inputs: Object.fromEntries(sized), imports: [] } };
  const local = new LocalRecords(new DiskStore(dir), undefined);
  const headStart = new SizesHeadStart(local, { project: 'app', configuration: '' }, root);
  void headStart.sizeOf(script);
  await headStart.remember([script], [{ outputs } as never]);
}

/** Has each stage after the compilation make a record. What the CLI would do in them is made up. */
export async function recordLateStages(root: string, dir: string): Promise<void> {
  const stages = new Stages(root, dir);
  await recordLastScript(root, dir);
  for (const entry of ['extra/script.js', 'extra/sheet.css']) await cachedBundle(stages, entry);
  const files = [fileOf('main.js', '$localize`a`'), fileOf('other.js', '')];
  const convert = <File>(file: File) => file;
  const locales = { de: { files: [{ path: 'extra/de.json' }] } };
  const application = applicationAt(root, {
    i18nOptions: { sourceLocale: 'de', inlineLocales: new Set(), locales },
  });
  const inlined = {
    outputFiles: [fileOf('main.js', '"b"'), files[1]],
    errors: [],
    warnings: ['missing'],
  };
  const page = {
    options: { indexPath: join(root, 'extra/index.html') },
    request: {},
    readAsset: async () => 'css',
  };

  await stages.build((cache) =>
    Promise.all([
      cache.through(sizesKind, { contents: files[0].contents, isQuick: true }, async () => 7),
      translationLoaderThrough(cache, application, '21', async () => () => ({
        diagnostics: { messages: [] },
      })),
      inlineThrough(
        cache,
        { options: {}, files, locales: [{ locale: 'de', translation: { a: 'b' } }] },
        async () => new Map([['de', inlined]]),
        { version: '21', convert },
      ),
      optimizeChunksThrough(
        cache,
        { subject: 'app', bundle: freeze({ outputFiles: files }), options: '' },
        async () => inlined,
        convert,
      ),
      indexPageThrough(cache, page, async (read) => ({
        csrContent: await read('/a.css'),
        warnings: [],
        errors: [],
      })),
    ]),
  );
}
