import { createHash } from 'node:crypto';
import { basename, dirname, join, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { CompileSass, SassOptions, SassResult, SassWarning } from './cli-shapes';
import type { Memos, Work } from './protocol';

/** A URL that led to nothing beside its sheet, and where the CLI's resolver found it, if anywhere. */
type Question = [url: string, from: string, fromImport: boolean, answer: string | null];

/** With URLs as text. */
interface Compilation {
  readonly css: string;
  readonly sourceMap?: object;
  readonly loadedUrls: string[];
  readonly questions: Question[];
  readonly warnings: [text: string, details: SassWarning][];
}

/**
 * Has the CLI compile a Sass sheet, unless the result is known. That holds while the loaded files
 * are the same, no other file has come into the way, and the CLI resolves each package as before.
 */
export async function compileSassOnce(
  memos: Memos,
  source: string,
  options: SassOptions,
  compile: CompileSass,
): Promise<SassResult> {
  const { url, loadPaths = [], importers, logger, ...rest } = options;
  // Warnings name files from the current folder.
  const folders = [process.cwd(), ...loadPaths].map((it) => pathToFileURL(it));
  const work: Work = {
    tool: 'sass',
    options: JSON.stringify([rest, folders]),
    path: fileURLToPath(url),
    input: createHash('sha256').update(source).digest('hex'),
  };
  const known = await memos.recall(work);
  const replayed = known && (await replay(known, options).catch(() => undefined));
  if (replayed) return replayed;

  const since = Date.now();
  const questions: Question[] = [];
  const warnings: Compilation['warnings'] = [];
  const result = await compile(source, {
    ...options,
    importers: [
      {
        async findFileUrl(wanted, context) {
          const found = await importers[0].findFileUrl(wanted, context);
          const from = context.containingUrl?.href ?? '';
          questions.push([wanted, from, context.fromImport, found?.href ?? null]);
          return found;
        },
      },
    ],
    logger: {
      warn(text, details) {
        const { deprecation, stack, span } = details;
        const start = span && { line: span.start.line, column: span.start.column };
        const place = start && { url: span.url, context: span.context, start };
        warnings.push([text, { deprecation, stack, span: place }]);
        logger.warn(text, details);
      },
    },
  });
  const { css, sourceMap, loadedUrls } = result;
  const isTracked =
    loadedUrls.every(({ protocol }) => protocol === 'file:') &&
    questions.every(([, from]) => from.startsWith('file:'));
  if (isTracked) {
    // The sheet itself counts by `source`, and may be a module with an inline style.
    const files = loadedUrls.filter(({ href }) => href !== url.href).map((it) => fileURLToPath(it));
    const searches = [
      ...files.flatMap(searchesThatFind),
      ...questions.flatMap((question) => searchesFor(question, loadPaths)),
    ];
    const compilation = { css, sourceMap, loadedUrls, questions, warnings };
    memos.remember(work, JSON.stringify(compilation), { since, files, searches });
  }
  return result;
}

async function replay(
  json: string,
  { importers: [importer], logger }: SassOptions,
): Promise<SassResult | undefined> {
  const { css, sourceMap, loadedUrls, questions, warnings } = JSON.parse(json) as Compilation;
  for (const [url, from, fromImport, answer] of questions) {
    const found = await importer.findFileUrl(url, { fromImport, containingUrl: new URL(from) });
    if ((found?.href ?? null) !== answer) return undefined;
  }
  const result = { css, sourceMap, loadedUrls: loadedUrls.map((it) => new URL(it)) };
  for (const [text, { span, ...details }] of warnings)
    logger.warn(text, {
      ...details,
      span: span && { ...span, url: span.url && new URL(span.url) },
    });
  return result;
}

/** Sass tries beside the sheet first, then what the resolver says, then each include path. */
function searchesFor([url, from, , answer]: Question, loadPaths: readonly string[]): string[] {
  const folders = url.startsWith('pkg:') ? [] : [dirname(fileURLToPath(from)), ...loadPaths];
  return [
    ...folders.map((folder) => resolve(folder, decodeURI(url))),
    ...(answer ? [fileURLToPath(answer)] : []),
  ];
}

/** A new file beside a loaded one may win over it, or clash with it. */
function searchesThatFind(file: string): string[] {
  const stem = basename(file).replace(/^_|(\.import)?\.(s[ac]ss|css)$/g, '');
  return [join(dirname(file), stem), ...(stem === 'index' ? [dirname(file)] : [])];
}
