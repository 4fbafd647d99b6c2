import { fileURLToPath } from 'node:url';
import { hashOf } from '../../codec';
import type { CompileSass, SassJob, SassResult, SassWarning } from '../cli-shapes';
import type { StageCache, StageInput } from './stage';

export interface SassInput extends StageInput {
  readonly since: number;
  readonly sourceHash: string;
  /** Those that are plain data, but for the include paths, which are `folders`. */
  readonly options: string;
  readonly folders: readonly string[];
}

/** A URL that led to nothing beside the sheet `from`, and so went to the CLI's resolver. */
export type SassImport = [url: string, from: string, fromImport: boolean];

/** With URLs as text. */
export interface SassOutput {
  css: string;
  sourceMap?: { sources: string[] };
  loadedUrls: string[];
  warnings: {
    text: string;
    deprecation: boolean;
    stack?: string;
    span?: { url?: string; context?: string; start: { line: number; column: number } };
  }[];
  /** Each with what the resolver found. A stored output has them as dependencies. */
  imports?: [SassImport, string | null][];
}

/** Has the CLI compile a Sass sheet, unless the result is known. */
export async function compileSassThrough(
  cache: StageCache,
  { source, options, since }: SassJob,
  compile: CompileSass,
): Promise<SassResult> {
  const {
    url,
    loadPaths = [],
    importers: [importer],
    logger,
    ...rest
  } = options;
  // That prints to the terminal, past the CLI.
  if (source.includes('@debug')) return compile(source, options);
  const input: SassInput = {
    path: fileURLToPath(url),
    since,
    folders: loadPaths,
    sourceHash: hashOf(source),
    options: JSON.stringify(rest),
  };
  const known = await cache.find<SassOutput>(
    'sass',
    { ...input, since: Date.now() },
    async (name) => {
      const [wanted, from, fromImport] = JSON.parse(name) as SassImport;
      const found = await importer.findFileUrl(wanted, {
        fromImport,
        containingUrl: new URL(from),
      });
      return found?.href ?? null;
    },
  );
  if (known) {
    for (const { text, span, ...details } of known.warnings) {
      const place = span && {
        ...span,
        url: span.url === undefined ? undefined : new URL(span.url),
      };
      logger.warn(text, { ...details, span: place });
    }
    const { css, sourceMap, loadedUrls } = known;
    return { css, sourceMap, loadedUrls: loadedUrls.map((it) => new URL(it)) };
  }

  const imports: SassOutput['imports'] = [];
  const warnings: SassOutput['warnings'] = [];
  const findFileUrl: typeof importer.findFileUrl = async (wanted, context) => {
    const found = await importer.findFileUrl(wanted, context);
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
  const result = await compile(source, {
    ...options,
    importers: [{ findFileUrl }],
    logger: { warn },
  });
  const { css, sourceMap } = result;
  const loadedUrls = result.loadedUrls.map(({ href }) => href);
  const urls = [
    ...[loadedUrls, sourceMap?.sources ?? []].flat(),
    ...imports.map(([[, from]]) => from),
    ...warnings.flatMap(({ span }) => span?.url ?? []),
  ];
  if (urls.every((it) => it.startsWith('file:')))
    cache.store('sass', input, { css, sourceMap, loadedUrls, warnings, imports });
  return result;
}
