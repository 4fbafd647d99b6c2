import { type Dependency, PATH_MARK, Recorder, subjectOf } from 'angular-build-cache/internal';
import { resolve as resolveNatively } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { basename, dirname, join, normalize, relative, resolve } from 'pathe';
import * as v from 'valibot';
import { areUnchangedSince } from '../../files/unchanged-since';
import { hashOf } from '../../codec';
import type { SassImporter } from '../internals/shapes';
import { type Stage, Unreplayable } from './stage';

export interface SassInput {
  readonly path: string;
  readonly source: string;
  /** Sass goes by nothing that it read before this time. */
  readonly since: number;
  /** Those that are plain data, but for the include paths, which are `folders`. */
  readonly options: string;
  readonly folders: readonly string[];
  /** The CLI's resolver. */
  readonly importer: SassImporter;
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

/** `@debug` prints to the terminal, past the CLI. The two functions give another value each time. */
const UNREPLAYABLE = /^(?!\s*\/\/).*?(@debug\b|(?<![\w-])(?:random|unique[-_]id)(?=\())/m;

const pathOf = (url: string): string => normalize(fileURLToPath(url));
const toPortable = (url: string, root: string): string =>
  url.startsWith('file:') ? PATH_MARK + relative(root, pathOf(url)) : url;
const fromPortable = (url: string, root: string): string =>
  pathToFileURL(resolve(root, url.slice(1))).href;

/**
 * What the CLI's Sass made of a sheet. It depends on the files that were loaded, on the places
 * where another could come into their way, and on where the CLI's resolver finds each package.
 */
export const sassKind: Stage<SassInput, SassOutput, SassOutput> = {
  name: 'sass',
  version: 2,
  retention: { total: 16, alike: 3 },
  schema() {
    const [text, maybeText] = [v.string(), v.optional(v.string())];
    const url = v.pipe(text, v.startsWith(PATH_MARK));
    const start = v.object({ line: v.number(), column: v.number() });
    const span = v.optional(v.object({ url: v.optional(url), context: maybeText, start }));
    return v.object({
      css: text,
      sourceMap: v.optional(v.looseObject({ sources: v.array(url) })),
      loadedUrls: v.array(url),
      warnings: v.array(v.object({ text, deprecation: v.boolean(), stack: maybeText, span })),
    });
  },
  namespace: ({ options, folders }, root) => ({
    options,
    includePaths: JSON.stringify(folders.map((it) => relative(root, it))),
  }),
  place: ({ path }, { root }) => ({ subject: subjectOf(root, normalize(path)), directory: root }),
  // Two copies of a package share a subject, but a sheet's place decides what it loads.
  key: ({ source, path }, { root }) => ({ source: hashOf(source), path: relative(root, path) }),
  since: ({ since }) => since,
  // The CLI watches these, and may quote from them.
  paths: ({ loadedUrls }) => loadedUrls.map((url) => url.slice(1)),
  async stateOf(type, name, { root, guard }, { importer }) {
    if (type === 'current folder') return `./${relative(root, resolve('.'))}`;
    const [url, from, fromImport] = JSON.parse(name) as SassImport;
    const sheet = resolve(root, from);
    if (
      !guard.mayReadRecorded(from, root) ||
      !guard.mayFollow(url.replace(/^pkg:/, ''), dirname(sheet))
    )
      return undefined;
    const found = await importer.findFileUrl(url, {
      fromImport,
      containingUrl: pathToFileURL(sheet),
    });
    return toPortable(found?.href ?? 'nothing', root);
  },

  record({ imports = [], ...output }, { path, source, folders, since }, { root, files }) {
    const urls = [
      ...[output.loadedUrls, output.sourceMap?.sources ?? []].flat(),
      ...imports.map(([[, from]]) => from),
      ...output.warnings.flatMap(({ span }) => span?.url ?? []),
    ];
    if (!urls.every((it) => it.startsWith('file:')))
      throw new Unreplayable('it loads something that is no file');
    // The sheet itself counts by its key, and may be a module with an inline style.
    const loaded = output.loadedUrls.map(pathOf).filter((it) => it !== normalize(path));
    const searched = [
      ...loaded.flatMap(searchesThatFind),
      ...imports.flatMap(([it, found]) => searchesFor(it, found, folders)),
    ];
    const recorder = new Recorder(files);
    const texts = [source, ...loaded.map((it) => recorder.textOf(it))];
    const feature = texts.map((it = '') => UNREPLAYABLE.exec(it)?.[1]).find(Boolean);
    if (feature) throw new Unreplayable(`it may use \`${feature}\``);
    for (const it of searched)
      for (const fromImport of [true, false]) recorder.sheetsAt(it, fromImport);
    // Sass has read the files by itself, so these hashes are of its bytes only if none has changed.
    if (
      texts.includes(undefined) ||
      !areUnchangedSince([...loaded, ...new Set(searched.map(dirname))], since)
    )
      throw new Unreplayable('a file that it loads changed during the build');
    // A stack names files from there.
    if (output.warnings.some(({ stack }) => stack)) recorder.dependOn('current folder');
    const resolved = imports.map(([[url, from, fromImport], found]): Dependency => [
      'import',
      JSON.stringify([url, relative(root, pathOf(from)), fromImport]),
      toPortable(found ?? 'nothing', root),
    ]);
    // Only where a path begins: the root `/app` is also a part of `src/app/a.scss`.
    const inStack = (stack: string): string =>
      stack.replace(/\S.*/g, (line) => {
        const places = placesOf(root);
        const index = places.findIndex((place) => line.startsWith(place));
        return index < 0 ? line : PATH_MARK + index + line.slice(places[index].length);
      });
    return {
      value: withPlaces(output, (url) => toPortable(url, root), inStack),
      dependencies: [...recorder.dependenciesFrom(root), ...resolved],
    };
  },

  replay: (value, _, { root }) =>
    withPlaces(
      value,
      (url) => fromPortable(url, root),
      (stack) => stack.replace(/\uFFFF([01])/g, (_, index: string) => placesOf(root)[+index]),
    ),
};

/** The two ways in which a stack may name the workspace. */
const placesOf = (root: string): string[] => [
  `${pathToFileURL(root).href}/`,
  resolveNatively(root, '_').slice(0, -1),
];

function withPlaces(
  { css, sourceMap, loadedUrls, warnings }: SassOutput,
  inUrl: (url: string) => string,
  inStack: (stack: string) => string,
): SassOutput {
  return {
    css,
    sourceMap: sourceMap && { ...sourceMap, sources: sourceMap.sources.map(inUrl) },
    loadedUrls: loadedUrls.map(inUrl),
    warnings: warnings.map(({ stack, span, ...rest }) => ({
      ...rest,
      stack: stack && inStack(stack),
      span: span && { ...span, url: span.url && inUrl(span.url) },
    })),
  };
}

/** Sass tries beside the sheet first, then what the resolver says, then each include path. */
function searchesFor(
  [url, from]: SassImport,
  found: string | null,
  includePaths: readonly string[],
): string[] {
  const folders = url.startsWith('pkg:') ? [] : [dirname(pathOf(from)), ...includePaths];
  return [...folders.map((it) => resolve(it, decodeURI(url))), ...(found ? [pathOf(found)] : [])];
}

/** A new file beside a loaded one may win over it, or clash with it. */
function searchesThatFind(file: string): string[] {
  const stem = basename(file).replace(/^_|(\.import)?\.(s[ac]ss|css)$/g, '');
  return [join(dirname(file), stem), ...(stem === 'index' ? [dirname(file)] : [])];
}
