import type { Metafile } from 'esbuild';
import type { AngularBuild } from './angular-build';
import { withOneFilePerPackage } from './licence-inputs';
import type {
  BuiltFile,
  Execution,
  IndexPage,
  IndexPageJob,
  Inlined,
  Inlining,
  Logger,
  WithFiles,
} from './shapes';

// The hooks in front of what the CLI does with a finished bundle.

const UTILS = ['tools/esbuild/utils'];
/** The place of the sizes among the arguments of `logBuildStats`. */
const SIZES_ARGUMENT = 6;

export type Sizes = ReadonlyMap<string, number | string>;
export type MeasureSizes = (files: readonly BuiltFile[]) => Promise<Sizes>;
/** Gets the function that prints the table of bundles, and gives what is to stand in the log. */
export type PrintSizes = (print: (sizes: Sizes) => string, metafiles: Metafile[]) => string;

/** Whether the CLI's sizes are those of Brotli with no options. */
export const usesPlainBrotli = (measure: MeasureSizes): boolean =>
  /brotliCompress\)\(\w+\.contents, \(error/.test(String(measure));

/** Puts `around` in front of the transfer sizes. It returns at once, and may have them only later. */
export function wrapSizes(
  build: AngularBuild,
  around: (files: readonly BuiltFile[], measure: MeasureSizes) => PrintSizes | undefined,
): void {
  type Log = (...args: unknown[]) => string;
  const printers = new WeakMap<object, PrintSizes>();
  // This one first: without the other, it changes nothing.
  build.replace<Log>('logBuildStats', UTILS, (original) => {
    build.expect(
      /estimatedTransferSizes/.test(String(original).split(',')[SIZES_ARGUMENT]),
      'logBuildStats',
    );
    return (...args) => {
      const print = (sizes: unknown): string =>
        original(...args.map((it, index) => (index === SIZES_ARGUMENT ? sizes : it)));
      const metafiles = [args[0] as Metafile | Metafile[]].flat();
      return printers.get(args[SIZES_ARGUMENT] as object)?.(print, metafiles) ?? original(...args);
    };
  });
  build.replace<MeasureSizes>(
    'calculateEstimatedTransferSizes',
    UTILS,
    (original) => async (files) => {
      const printer = around(files, original);
      if (!printer) return original(files);
      const pending = new Map();
      printers.set(pending, printer);
      return pending;
    },
  );
}

/**
 * Gives a function that lets the CLI write a build's files while its log is not ready. The messages
 * keep their order, and the writing does not end before they are printed.
 */
export function overlapWriting(
  build: AngularBuild,
): (execution: Execution, ready: Promise<void>) => void {
  type Log = (logger: Logger, execution: Execution, ...rest: unknown[]) => Promise<void>;
  type Write = (...args: unknown[]) => Promise<void>;
  const unready = new WeakMap<Execution, Promise<void>>();
  let printing = Promise.resolve();
  build.replace<Write>(
    'emitFilesToDisk',
    ['utils/disk-files', ...UTILS],
    (original) =>
      (...args) =>
        original(...args).finally(() => printing),
  );
  build.replace<Write>(
    'deleteOutputDir',
    ['utils/delete-output-dir'],
    (original) =>
      (...args) =>
        original(...args).catch((error: unknown) =>
          printing.then(() => Promise.reject(error as Error)),
        ),
  );
  build.replace<Log>('logMessages', UTILS, (original) => async (logger, execution, ...rest) => {
    const ready = unready.get(execution);
    if (!ready) return original(logger, execution, ...rest);
    const info = logger.info.bind(logger);
    const later: string[] = [];
    logger.info = (message) => void later.push(message);
    printing = ready
      .then(() =>
        original(Object.create(logger, { info: { value: info } }) as Logger, execution, ...rest),
      )
      .finally(() => {
        logger.info = info;
        for (const message of later) info(message);
      });
    printing.catch(() => undefined);
  });
  return (execution, ready) => void unready.set(execution, ready);
}

/** Puts `around` in front of the step that merges chunks. It may change its argument. */
export function wrapChunkOptimizer(
  build: AngularBuild,
  around: (bundle: WithFiles, maps: unknown, run: () => Promise<WithFiles>) => Promise<WithFiles>,
): void {
  type Optimize = (bundle: WithFiles, maps: unknown) => Promise<WithFiles>;
  // Until 22 it runs only when a variable asks for it, and it loads a second bundler.
  if (build.version.startsWith('21.') && !process.env['NG_BUILD_OPTIMIZE_CHUNKS']) return;
  build.replace<Optimize>(
    'optimizeChunks',
    ['builders/application/chunk-optimizer'],
    (original) => (bundle, maps) => around(bundle, maps, () => original(bundle, maps)),
  );
}

type Locale = Inlining['locales'][number];
type InlineSome = (locales: readonly Locale[]) => Promise<Map<string, Inlined>>;

interface Inliner {
  /** Until 22.2. */
  inlineForLocale?(locale: string, translation: unknown): Promise<Inlined>;
  inlineAll?(files: readonly BuiltFile[], locales: Iterable<Locale>): Promise<Map<string, Inlined>>;
}

/** Puts `around` in front of the inlining of translations. */
export function wrapInliner(
  build: AngularBuild,
  around: (job: Inlining, run: InlineSome) => Promise<Map<string, Inlined>>,
): void {
  type Options = Inlining['options'] & { outputFiles?: readonly BuiltFile[] };
  type Class = new (options: Options, ...rest: unknown[]) => Inliner;
  const places = ['tools/i18n/i18n-inliner', 'tools/esbuild/i18n-inliner'];
  build.replace<Class>('I18nInliner', places, (Original) => {
    const { inlineForLocale, inlineAll } = Original.prototype as Inliner;
    build.expect(inlineForLocale ?? inlineAll, 'I18nInliner');
    return class extends Original {
      constructor(given: Options, ...rest: unknown[]) {
        super(given, ...rest);
        const { outputFiles, ...options } = given;
        if (outputFiles && inlineForLocale) {
          this.inlineForLocale = async (locale, translation) => {
            const run: InlineSome = async () =>
              new Map([[locale, await inlineForLocale.call(this, locale, translation)]]);
            const job = { options, files: outputFiles, locales: [{ locale, translation }] };
            return (await around(job, run)).get(locale)!;
          };
        } else if (inlineAll) {
          this.inlineAll = (files, locales) =>
            around({ options, files, locales: [...locales] }, (some) =>
              inlineAll.call(this, files, some),
            );
        }
      }
    };
  });
}

/** Puts `around` in front of the making of the index page. */
export function wrapIndexPage(
  build: AngularBuild,
  around: (
    job: IndexPageJob,
    run: (readAsset: IndexPageJob['readAsset']) => Promise<IndexPage>,
  ) => Promise<IndexPage>,
): void {
  interface Generator extends Omit<IndexPageJob, 'request'> {
    process(request: IndexPageJob['request']): Promise<IndexPage>;
  }
  const { prototype } = build.take<{ prototype: Generator }>(
    'IndexHtmlGenerator',
    'utils/index-file/index-html-generator',
  );
  const { process, readAsset } = prototype;
  build.expect([process, readAsset].every(Boolean), 'IndexHtmlGenerator');
  prototype.process = function (request) {
    // Another builder has it read the output from the disk.
    if (this.readAsset === readAsset) return process.call(this, request);
    const job = { options: this.options, request, readAsset: this.readAsset.bind(this) };
    return around(job, (watched) =>
      process.call(Object.assign(this, { readAsset: watched }), request),
    );
  };
}

/**
 * Until 22.2, the CLI reads a package's manifest again for each of its files, only to find that it has
 * that licence already. So it is shown one file of each package in a chunk.
 */
export function thinLicenceInputs(build: AngularBuild): void {
  type Extract = (metafile: Metafile | Metafile[], ...rest: unknown[]) => Promise<string>;
  build.replace<Extract>(
    'extractLicenses',
    ['tools/esbuild/license-extractor'],
    (original) =>
      (metafile, ...rest) =>
        original('outputs' in metafile ? withOneFilePerPackage(metafile) : metafile, ...rest),
  );
}
