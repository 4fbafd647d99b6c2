import { basename, dirname, join, relative, resolve } from 'pathe';
import type { Recorder } from '../files/recorder';
import { findInPackages } from './packages';
import type { SassImporter, SassSyntax } from './sass';

/** Not `file:`, which Sass would read from the disk itself, unseen and without the given modules. */
const SCHEME = 'project:';

export const toSassUrl = (path: string): URL =>
  new URL(`${SCHEME}/${path.split('/').map(encodeURIComponent).join('/').replace(/^\//, '')}`);

export const fromSassUrl = (url: URL): string =>
  decodeURIComponent(url.pathname).replace(/^\/(?=[A-Za-z]:)/, '');

export const syntaxOf = (path: string): SassSyntax =>
  path.endsWith('.sass') ? 'indented' : path.endsWith('.css') ? 'css' : 'scss';

/** Sass names a sheet by its URL in a few messages, which must be right in another checkout. */
export const withRelativeUrls = (message: string, directory: string): string =>
  message.replace(/\bproject:\/\S*\.(s[ac]ss|css)\b/g, (url) =>
    relative(directory, fromSassUrl(new URL(url))),
  );

/**
 * Finds what `@use`, `@forward` and `@import` name, in the order of `ng build`: beside the file,
 * in packages, and then in the include paths.
 */
export function sassImporter(files: Recorder, includePaths: readonly string[]): SassImporter {
  const sheetAt = (path: string, fromImport: boolean): string | undefined => {
    const found = files.sheetsAt(resolve(path), fromImport);
    if (found.length < 2) return found[0];
    throw new Error(
      `It is not clear which to load: ${found.map((it) => basename(it)).join(' or ')}.`,
    );
  };

  const search = (url: string, from: URL | null, fromImport: boolean): string | undefined => {
    if (url.startsWith('file:')) return sheetAt(fromSassUrl(new URL(url)), fromImport);
    const name = decodeURIComponent(url);
    const inPackage =
      from && findInPackages(files, name.replace(/^(pkg:|~)/, ''), dirname(fromSassUrl(from)));
    let found = inPackage ? sheetAt(inPackage, fromImport) : undefined;
    if (url.startsWith('pkg:')) return found;
    for (const directory of includePaths) found ??= sheetAt(join(directory, name), fromImport);
    return found;
  };

  return {
    nonCanonicalScheme: 'pkg',
    canonicalize(url, { fromImport, containingUrl }) {
      if (url.startsWith(SCHEME)) {
        const beside = sheetAt(fromSassUrl(new URL(url)), fromImport);
        return beside ? toSassUrl(beside) : null;
      }
      const found = search(url, containingUrl, fromImport);
      // Given `null`, Sass would go on to read the folders of SASS_PATH itself, unseen.
      if (!found) throw new Error("Can't find stylesheet to import.");
      return toSassUrl(found);
    },
    load(url) {
      const path = fromSassUrl(url);
      return { contents: files.textOf(path) ?? '', syntax: syntaxOf(path) };
    },
  };
}
