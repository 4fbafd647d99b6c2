import { resolve } from 'pathe';
import type { Files } from '../files/files';
import { ancestorsOf, isInside, locate, nameOf, parentOf } from '../files/paths';
import type { ProbeChecker, Probe } from '../files/probes';
import type { Output, Reference } from '../store/records';
import type { Project } from './project';

const WORKSPACE_MARKERS = ['.git', 'angular.json', 'package.json'];
/** What module resolution looks for in each folder above a file. */
const SOUGHT_ABOVE = /\/(node_modules(\/|$)|package\.json$)/;
const LEAVES_FOLDER = /^[/\\]|:[/\\]|(^|[/\\])\.\.([/\\]|$)/;
const SOURCE_ENDING = /\.([cm]?[jt]s|[jt]sx|json)$/;
const OUTPUT_ENDING = /^\.(([cm]?js|jsx|d\.[cm]?ts)(\.map)?|json)$/;

/**
 * Records may come from a store that others write. One that would have a file read outside the
 * project, or written anywhere but in its module's place, counts as a miss.
 */
export class RecordGuard {
  private readonly readable: string[];
  /** Folders from which packages are sought, upwards. */
  private readonly origins: string[];
  private readonly outputDirectories: string[];
  private readonly approved = new WeakSet<Output>();

  constructor(
    private readonly project: Project,
    files: Files,
    private readonly checker: ProbeChecker,
  ) {
    const { root, compilerOptions: options } = project;
    const located = (values: unknown[], base = root): string[] =>
      values
        .flat()
        .flatMap((value) => (typeof value === 'string' ? resolve(base, value.split('*')[0]) : []));
    const [baseUrl = root] = located([options['baseUrl']]);
    const mapped = located(Object.values(options['paths'] ?? {}), baseUrl);
    const workspace = WORKSPACE_MARKERS.flatMap(
      (marker) => ancestorsOf(root).find((above) => files.kindOf(locate(above, marker))) ?? [],
    );
    const outside = project.rootFiles.filter((path) => !isInside(root, path));
    this.origins = [root, ...project.styles.includePaths];
    const linkedPackages = ancestorsOf(root)
      .map((above) => locate(above, 'node_modules'))
      .flatMap((path) => (files.realPathOf(path) === path ? [] : files.realPathOf(path)));
    this.readable = [
      ...new Set([
        ...this.origins,
        baseUrl,
        ...workspace,
        ...linkedPackages,
        ...located([options['rootDir'], options['rootDirs'], options['typeRoots']]),
        ...mapped.map((path) => (SOURCE_ENDING.test(path) ? parentOf(path) : path)),
        ...outside.map((path) => parentOf(path)),
      ]),
    ];
    this.outputDirectories = located([options['outDir'], options['declarationDir']]);
  }

  /** `from` is the folder of the record's subject. */
  readonly mayRead = (path: string, from: string): boolean => {
    if (this.readable.some((directory) => isInside(directory, path))) return true;
    // Before it looks into a folder, TypeScript tries its name with each ending.
    if (this.readable.includes(path.replace(SOURCE_ENDING, '').replace(/\.d$/, ''))) return true;
    const end = path.search(SOUGHT_ABOVE);
    const owner = path.slice(0, end);
    return end >= 0 && [from, ...this.origins].some((origin) => isInside(owner, origin));
  };

  /** The compiler would resolve a forged import as it does a real one, to wherever it leads. */
  mayFollow({ name }: Reference, from: string): boolean {
    if (!LEAVES_FOLDER.test(name)) return true;
    return /^\.\.?(\/|$)/.test(name) && this.mayRead(locate(from, name), from);
  }

  probesHold(probes: Probe[], directory: string): boolean {
    return this.checker.hold(probes, directory, this.mayRead);
  }

  mayWrite(output: Output, source: string): boolean {
    if (this.approved.has(output)) return true;
    // The CLI takes a module's code under the module's own path.
    if (this.project.cli)
      return output.files.every(([path]) => locate(this.project.root, path) === source);
    const stem = nameOf(source).replace(SOURCE_ENDING, '');
    const besideSource = this.project.compilerOptions['outDir'] === undefined;
    const isInPlace = ([relativePath]: [string, string]): boolean => {
      const path = locate(this.project.root, relativePath);
      const name = nameOf(path);
      const ending = name.slice(stem.length);
      return (
        name.startsWith(stem) &&
        OUTPUT_ENDING.test(ending) &&
        (ending === '.json') === source.endsWith('.json') &&
        path !== source &&
        (this.outputDirectories.some((directory) => isInside(directory, path)) ||
          (besideSource && parentOf(path) === parentOf(source)))
      );
    };
    if (output.files.every(isInPlace)) this.approved.add(output);
    return this.approved.has(output);
  }
}
