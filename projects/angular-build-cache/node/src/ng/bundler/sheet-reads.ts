import { type Dependency, locate, parentOf, PATH_MARK } from 'angular-build-cache/internal';
import { normalize, resolve } from 'pathe';
import type { ImportSearches } from '../inputs/import-searches';
import { addTailwindReads } from '../inputs/tailwind';
import type { UnseenReads } from '../inputs/unseen-reads';
import type { PostcssRun } from '../internals/shapes';
import type { SassImport } from '../stages/sass.kind';
import { type Done, Unreplayable } from '../stages/stage';

/** What Sass and PostCSS have read in one build, by the sheet, or the module with an inline style. */
export class SheetReads {
  private readonly sass = new Map<string, Done<unknown>['dependencies'][]>();
  private readonly postcss = new Map<string, PostcssRun[]>();

  noteSass(path: string, dependencies: Done<unknown>['dependencies']): void {
    append(this.sass, normalize(path), dependencies);
  }

  notePostcss(run: PostcssRun): void {
    append(this.postcss, normalize(run.path), { ...run, path: normalize(run.path) });
  }

  /** Adds what went into a sheet, and gives those dependencies that Sass's own record has. */
  async addTo(reads: UnseenReads, searches: ImportSearches, path: string, language: string): Promise<Dependency[]> {
    // It can run users' code and read any file, and tells of neither.
    if (language === 'less') throw new Unreplayable('it is written in Less');
    for (const run of this.postcss.get(path) ?? []) {
      const problem = addTailwindReads(run, reads);
      if (problem) throw new Unreplayable(problem);
    }
    if (language !== 'sass' && language !== 'scss') return [];

    const all = await Promise.all(this.sass.get(path) ?? [new Unreplayable('its Sass is not cached')]);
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
