import { fileURLToPath } from 'node:url';
import type {
  CompileSass,
  SassImporter,
  SassJob,
  SassResult,
  SassWarning,
} from '../internals/shapes';
import { type SassInput, sassKind, type SassOutput } from './sass.kind';
import type { Done, StageCache } from './stage';

export interface CompiledSass {
  readonly result: SassResult;
  readonly dependencies: Done<unknown>['dependencies'];
}

/** A build whose bundles of styles hear of what Sass read for them. */
interface SassClient {
  readonly stages: StageCache;
  readonly bundles: {
    readonly sheets: { noteSass(path: string, read: CompiledSass['dependencies']): void };
  };
}

/** Compiles a sheet for a build, or plainly if it is not known for which. */
export async function sassOfBundle(
  build: SassClient | undefined,
  job: SassJob,
  compile: CompileSass,
): Promise<SassResult> {
  if (!build) return compile(job.source, job.options);
  const { result, dependencies } = await compileSassThrough(build.stages, job, compile);
  build.bundles.sheets.noteSass(fileURLToPath(job.options.url), dependencies);
  return result;
}

/** Has the CLI compile a Sass sheet, unless the result is known. */
export async function compileSassThrough(
  cache: StageCache,
  job: SassJob,
  compile: CompileSass,
): Promise<CompiledSass> {
  const { source, options, since } = job;
  const { url, loadPaths = [], importers, logger, ...rest } = options;
  const input: SassInput = {
    ...{ since, source, path: fileURLToPath(url), folders: loadPaths },
    options: JSON.stringify(rest),
    importer: importers[0],
  };
  const { output, isHit, dependencies } = await cache.through(sassKind, input, () =>
    compileWatched(job, compile),
  );
  for (const { text, span, ...details } of isHit ? output.warnings : []) {
    const place = span && { ...span, url: span.url === undefined ? undefined : new URL(span.url) };
    logger.warn(text, { ...details, span: place });
  }
  const { css, sourceMap, loadedUrls } = output;
  return {
    result: { css, sourceMap, loadedUrls: loadedUrls.map((it) => new URL(it)) },
    dependencies,
  };
}

/** Notes what Sass asks of the CLI, and what it warns of. */
async function compileWatched(
  { source, options }: SassJob,
  compile: CompileSass,
): Promise<SassOutput> {
  const { importers, logger } = options;
  const imports: SassOutput['imports'] = [];
  const warnings: SassOutput['warnings'] = [];
  const findFileUrl: SassImporter['findFileUrl'] = async (wanted, context) => {
    const found = await importers[0].findFileUrl(wanted, context);
    const from = context.containingUrl?.href ?? '';
    imports.push([[wanted, from, context.fromImport], found?.href ?? null]);
    return found;
  };
  const warn = (text: string, details: SassWarning): void => {
    const { deprecation, stack, span } = details;
    const start = span && { line: span.start.line, column: span.start.column };
    // The CLI shows a stack only where there is no span.
    const place = start
      ? { span: { url: span.url?.href, context: span.context, start } }
      : { stack };
    warnings.push({ text, deprecation, ...place });
    logger.warn(text, details);
  };
  const watched = { ...options, importers: [{ findFileUrl }], logger: { warn } };
  const { css, sourceMap, loadedUrls } = await compile(source, watched);
  return { css, sourceMap, loadedUrls: loadedUrls.map(({ href }) => href), warnings, imports };
}
