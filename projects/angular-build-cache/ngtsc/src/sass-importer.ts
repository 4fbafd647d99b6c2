import { ancestorsOf, type Files } from 'angular-build-cache/internal';
import { basename, dirname, join } from 'pathe';
import type { SassImporter, SassSyntax } from './toolchain';

/** Not `file:`, which Sass would read from the disk itself, unseen and without the given modules. */
const SCHEME = 'project:';

export const toSassUrl = (path: string): URL =>
  new URL(`${SCHEME}/${path.split('/').map(encodeURIComponent).join('/').replace(/^\//, '')}`);

export const fromSassUrl = (url: URL): string =>
  decodeURIComponent(url.pathname).replace(/^\/(?=[A-Za-z]:)/, '');

export const syntaxOf = (path: string): SassSyntax =>
  path.endsWith('.sass') ? 'indented' : path.endsWith('.css') ? 'css' : 'scss';

/** Finds what `@use`, `@forward` and `@import` name: beside the file first, then in packages. */
export function sassImporter(files: Files): SassImporter {
  const isFile = (path: string): boolean => files.kindOf(path) === 'file';

  const findSheet = (path: string, fromImport: boolean): string | undefined => {
    const withPartial = (name: string): string[] => [
      name,
      join(dirname(name), `_${basename(name)}`),
    ];
    const endings = [
      ...(fromImport ? [['.import.sass', '.import.scss']] : []),
      ['.sass', '.scss'],
      ['.css'],
    ];
    const tries = /\.(s[ac]ss|css)$/.test(path)
      ? [[path]]
      : [path, `${path}/index`].flatMap((stem) =>
          endings.map((all) => all.map((end) => stem + end)),
        );
    for (const names of tries) {
      const found = names.flatMap(withPartial).filter(isFile);
      if (found.length > 1) {
        throw new Error(
          `It is not clear which to load: ${found.map((f) => basename(f)).join(' or ')}.`,
        );
      }
      if (found.length > 0) return found[0];
    }
    return undefined;
  };

  const findInPackage = (url: string, from: string, fromImport: boolean): string | undefined => {
    const [, name, subpath] = /^(?:pkg:|~)?((?:@[^/]+\/)?[^/]+)(.*)$/.exec(url) ?? [];
    if (!name || name.startsWith('.')) return undefined;
    const directory = ancestorsOf(from)
      .map((above) => join(above, 'node_modules'))
      .filter((packages) => files.kindOf(packages) === 'directory')
      .map((packages) => join(packages, name))
      .find((candidate) => files.kindOf(candidate) === 'directory');
    if (!directory) return undefined;
    const entry = sassEntryOf(files.textOf(join(directory, 'package.json')), subpath);
    return findSheet(join(directory, entry ?? subpath), fromImport);
  };

  return {
    canonicalize(url, { fromImport, containingUrl }) {
      const found = url.startsWith(SCHEME)
        ? findSheet(fromSassUrl(new URL(url)), fromImport)
        : containingUrl && findInPackage(url, dirname(fromSassUrl(containingUrl)), fromImport);
      return found ? toSassUrl(found) : null;
    },
    load(url) {
      const path = fromSassUrl(url);
      return { contents: files.textOf(path) ?? '', syntax: syntaxOf(path) };
    },
  };
}

interface StyleFields {
  sass?: unknown;
  style?: unknown;
  exports?: Record<string, StyleFields | undefined>;
}

function sassEntryOf(packageJson: string | undefined, subpath: string): string | undefined {
  const manifest = JSON.parse(packageJson ?? '{}') as StyleFields;
  return [manifest.exports?.[`.${subpath}`], subpath === '' ? manifest : undefined]
    .flatMap((fields) => [fields?.sass, fields?.style])
    .find((entry) => typeof entry === 'string');
}
