import { relativePath } from 'angular-build-cache/internal';
import { join } from 'node:path';
import { normalize } from 'pathe';
import * as v from 'valibot';
import type { ApplicationOptions, TranslationFile, TranslationLoader } from '../internals/shapes';
import { type Content, contentSchema } from './contents';
import { type Stage, type StageCache, Unreplayable } from './stage';

interface TranslationInput {
  readonly path: string;
  /** That of `@angular/localize`. */
  readonly version: string;
}

/** A loader that has the files of the build's locales ready. The parsers are loaded only for a miss. */
export async function translationLoaderThrough(
  cache: StageCache,
  { i18nOptions: i18n, workspaceRoot }: ApplicationOptions,
  version: string,
  create: () => Promise<TranslationLoader>,
): Promise<TranslationLoader> {
  const paths = Object.entries(i18n.locales)
    .filter(([locale]) => i18n.inlineLocales.has(locale) || locale === i18n.sourceLocale)
    .flatMap(([, { files }]) => files.map(({ path }) => join(workspaceRoot, path)));
  let loader: Promise<TranslationLoader> | undefined;
  const load = async (path: string): Promise<[string, string]> => {
    const parse = async (): Promise<string> => JSON.stringify((await (loader ??= create()))(path));
    const { output } = await cache.through(
      translationsKind,
      { path: normalize(path), version },
      parse,
    );
    return [path, output];
  };
  try {
    const files = new Map(await Promise.all(paths.map(load)));
    // A copy each time, as the CLI merges a locale's other files into its first.
    return (path) => JSON.parse(files.get(path)!) as TranslationFile;
  } catch {
    // The CLI meets the fault again, at its own time.
    return create();
  }
}

/** A file of translations once it is parsed, as JSON. */
export const translationsKind: Stage<TranslationInput, string, { parsed: Content }> = {
  name: 'translations',
  version: 1,
  retention: { total: 2, alike: 2 },
  schema: () => v.object({ parsed: contentSchema() }),
  place: ({ path }, { root }) => ({ subject: relativePath(root, path), directory: root }),
  key: ({ path, version }, { snapshot }) => ({ source: snapshot.bytes(path), parser: version }),
  record(parsed, { path }, { snapshot, contents }) {
    if (!snapshot.isFileSettled(path)) throw new Unreplayable('it changed during the build');
    // The parsers' messages pile up from one file to the next.
    if ((JSON.parse(parsed) as TranslationFile).diagnostics.messages.length > 0)
      throw new Unreplayable('its parser has something to report');
    return { value: { parsed: contents.keep(parsed) } };
  },
  replay: ({ parsed }, _, { contents }) => contents.textOf(parsed),
};
