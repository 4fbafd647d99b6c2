import { type Dependency, locate, parentOf, PATH_MARK } from 'angular-build-cache/internal';
import { normalize, resolve } from 'pathe';
import type { ImportSearches } from '../inputs/import-searches';
import { hashOf } from '../../codec';
import { addTailwindReads, borrowsLayers, lendsLayers } from '../inputs/tailwind';
import type { UnseenReads } from '../inputs/unseen-reads';
import type { PostcssRun } from '../internals/shapes';
import type { SassImport } from '../stages/sass.kind';
import { type Done, Unreplayable } from '../stages/stage';

/** What Sass and PostCSS have read in one build, by the sheet, or the module with an inline style. */
export class SheetReads {
  private readonly sass = new Map<string, Done<unknown>['dependencies'][]>();
  private readonly postcss = new Map<string, PostcssRun[]>();
  private readonly globalSheets: Promise<unknown>[] = [];
  private layers: Promise<string> | undefined;

  constructor(private readonly hasTailwind3: boolean) {}

  noteGlobal(bundled: Promise<unknown>): void {
    this.globalSheets.push(bundled);
  }

  /** A hash of what the global sheets lend to those of components, once they are all bundled. */
  async lentLayers(): Promise<string> {
    if (!this.hasTailwind3) return '';
    return (this.layers ??= Promise.allSettled(this.globalSheets).then(() => {
      const sheets = [...this.postcss.values()].flat().map(({ css }) => css);
      return hashOf(sheets.filter(lendsLayers).sort().join());
    }));
  }

  noteSass(path: string, dependencies: Done<unknown>['dependencies']): void {
    append(this.sass, normalize(path), dependencies);
  }

  notePostcss(run: PostcssRun): void {
    append(this.postcss, normalize(run.path), { ...run, path: normalize(run.path) });
  }

  /** Adds what went into a sheet, and gives the dependencies that are not among `reads`. */
  async addTo(
    reads: UnseenReads,
    searches: ImportSearches,
    path: string,
    language: string,
  ): Promise<Dependency[]> {
    // It can run users' code and read any file, and tells of neither.
    if (language === 'less') throw new Unreplayable('it is written in Less');
    const runs = this.postcss.get(path) ?? [];
    if (this.hasTailwind3 && runs.some(({ css }) => lendsLayers(css)))
      throw new Unreplayable('Tailwind 3 has to see its layers, for `@apply` in other sheets');
    for (const run of runs) {
      const problem = addTailwindReads(run, reads);
      if (problem) throw new Unreplayable(problem);
    }
    const borrows = this.hasTailwind3 && runs.some(({ css }) => borrowsLayers(css));
    const layers: Dependency[] = borrows ? [['layers', '', await this.lentLayers()]] : [];
    return /^s[ac]ss$/.test(language)
      ? [...(await this.addSass(path, reads, searches)), ...layers]
      : layers;
  }

  private async addSass(
    path: string,
    reads: UnseenReads,
    searches: ImportSearches,
  ): Promise<Dependency[]> {
    const all = await Promise.all(
      this.sass.get(path) ?? [new Unreplayable('its Sass is not cached')],
    );
    return all.flatMap((dependencies) => {
      if (dependencies instanceof Error) throw dependencies;
      for (const dependency of dependencies.filter(([type]) => type === 'import'))
        addImport(dependency, reads.view.root, searches);
      return dependencies.filter(([type]) => type !== 'import' && type !== 'current folder');
    });
  }
}

/** The CLI has esbuild resolve what Sass does not find by itself. */
function addImport([, name, state]: Dependency, root: string, searches: ImportSearches): void {
  const [url, sheet] = JSON.parse(name) as SassImport;
  searches.add({
    name: url.replace(/^pkg:/, ''),
    from: parentOf(locate(root, sheet)),
    found: state.startsWith(PATH_MARK) ? resolve(root, state.slice(1)) : undefined,
    mayBePath: true,
  });
}

function append<T>(lists: Map<string, T[]>, key: string, item: T): void {
  lists.set(key, [...(lists.get(key) ?? []), item]);
}
