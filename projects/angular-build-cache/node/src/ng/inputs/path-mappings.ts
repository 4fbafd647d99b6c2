import { locate, parentOf } from 'angular-build-cache/internal';
import { resolve } from 'pathe';
import { type Json, objectOf, readJson } from '../../files/read-json';
import { textAt } from './snapshot';
import type { UnseenReads } from './unseen-reads';

/** The `baseUrl` and `paths` of a tsconfig, read without TypeScript, as esbuild does. */
export class PathMappings {
  private baseUrl: string | undefined;
  private paths: { mappings: Json; folder: string } | undefined;
  private readonly met = new Set<string>();

  constructor(
    readonly tsconfig: string,
    private readonly reads: UnseenReads,
  ) {
    this.read(tsconfig);
  }

  /** Every place that a name may be mapped to, by any pattern that it matches. */
  candidatesFor(name: string): string[] {
    const { baseUrl, paths: { mappings = {}, folder = '' } = {} } = this;
    const mapped = Object.entries(mappings).flatMap(([pattern, targets]) => {
      const star = starIn(name, pattern);
      if (star === undefined) return [];
      return [targets].flat().map((it) =>
        this.locate(
          baseUrl ?? folder,
          String(it).replace('*', () => star),
        ),
      );
    });
    return baseUrl === undefined ? mapped : [...mapped, resolve(baseUrl, name)];
  }

  /** A file comes before those that it overrides. */
  private read(path: string): void {
    if (this.met.size === this.met.add(path).size) return;
    this.reads.add('bytes', path);
    const { extends: bases = [], compilerOptions } = readJson(path, { textOf: textAt }) ?? {};
    const { baseUrl, paths } = objectOf(compilerOptions);
    const folder = parentOf(path);
    if (typeof baseUrl === 'string') this.baseUrl ??= this.locate(folder, baseUrl);
    if (paths) this.paths ??= { mappings: objectOf(paths), folder };
    for (const base of [bases].flat().map(String).reverse()) {
      const isPath = /^(\.|\/|[a-z]:)/i.test(base);
      const places = isPath ? [resolve(folder, base)] : this.inPackages(folder, base);
      for (const it of places.flatMap((place) => [
        place,
        `${place}.json`,
        `${place}/tsconfig.json`,
      ]))
        this.read(it);
    }
  }

  private inPackages(folder: string, name: string): string[] {
    const { snapshot } = this.reads.view;
    const packageName = packageNameOf(name);
    return snapshot.foldersWithPackages(folder).flatMap((above) => {
      const place = locate(above, `node_modules/${packageName}`);
      this.reads.add('folder', place);
      const { tsconfig, exports } = snapshot.manifestOf(place) ?? {};
      // Any file that the package exports may be the one.
      const named = JSON.stringify([tsconfig, exports]).match(/[^"]+\.json(?=")/g) ?? [];
      const rest = name.slice(packageName.length + 1);
      const spellings = [rest, rest.replace(/\.json$/, '')];
      const files = named.flatMap((it) => spellings.map((star) => it.replace('*', () => star)));
      return [rest, ...files].map((it) => resolve(place, it));
    });
  }

  private locate(base: string, path: string): string {
    return resolve(
      base,
      path.replace('${configDir}', () => parentOf(this.tsconfig)),
    );
  }
}

export const packageNameOf = (name: string): string =>
  name.split('/', name.startsWith('@') ? 2 : 1).join('/');

/** What the pattern's star stands for in the name, if they match. */
function starIn(name: string, pattern: string): string | undefined {
  if (!pattern.includes('*')) return name === pattern ? '' : undefined;
  const [start, end] = pattern.split('*');
  const isMatch = name.startsWith(start) && name.endsWith(end);
  return isMatch ? name.slice(start.length, name.length - end.length) : undefined;
}
