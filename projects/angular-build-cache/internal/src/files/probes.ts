import type { Versions } from '../versions';
import type { Files } from './files';
import { followPackageLink } from './package-links';
import { ancestorsOf, isInside, locate, parentOf, relativePath } from './paths';
import { sheetsAt } from './sheet-search';

export const PROBE_KINDS = [
  'kind',
  'text',
  'directories',
  'upwards',
  'sass',
  'package',
  'sheet',
  'imported-sheet',
] as const;
type ProbeKind = (typeof PROBE_KINDS)[number];

/**
 * A question that the compiler put to the file system, and the answer, which is '' for an absent
 * path. The path is relative to the folder of the record's subject.
 */
export type Probe = [kind: ProbeKind, path: string, answer: string];

/** What TypeScript looks for in every folder up to the top of the file system. */
const SOUGHT_UPWARDS = ['node_modules/@types', 'node_modules', 'package.json'];

function ask(files: Files, kind: Exclude<ProbeKind, 'sass'>, path: string): string {
  switch (kind) {
    case 'kind':
      return files.kindOf(path) ?? '';
    case 'text':
      return files.hashOf(path) ?? '';
    case 'directories':
      return files.directoriesIn(path).join('/');
    case 'package':
      return files.kindOf(path) === 'directory'
        ? relativePath(path, followPackageLink(files, path)) || '.'
        : '';
    case 'sheet':
    case 'imported-sheet':
      return sheetsAt(files, path, kind === 'imported-sheet').join('\0');
    case 'upwards': {
      const name = SOUGHT_UPWARDS.find((sought) => path.endsWith(`/${sought}`)) ?? '';
      const start = path.slice(0, path.length - name.length - 1) || '/';
      return ancestorsOf(start).some((above) => files.kindOf(locate(above, name))) ? 'found' : '';
    }
  }
}

/** Tells whether the probes of a record would get the same answers now. */
export class ProbeChecker {
  private readonly located = new WeakMap<Probe[], { directory: string; paths: string[] }>();

  constructor(
    private readonly files: Files,
    private readonly versions: Versions,
  ) {}

  /** `mayRead` keeps a record from a store from having just any path looked at. */
  hold(
    probes: Probe[],
    directory: string,
    mayRead: (path: string, from: string) => boolean,
  ): boolean {
    if (probes.length === 0) return true;
    const paths = this.pathsOf(probes, directory);
    // A package that the project links to is the project's to read, wherever it lies.
    const packages: string[] = [];
    return probes.every(([kind, , answer], index) => {
      if (kind === 'sass') return answer === (this.versions.sass ?? '');
      const path = paths[index];
      const isReadable =
        mayRead(path, directory) ||
        packages.some((linked) => isInside(linked, path) || mayRead(path, linked));
      if (!isReadable || ask(this.files, kind, path) !== answer) return false;
      if (kind === 'package' && answer !== '') packages.push(locate(path, answer));
      return true;
    });
  }

  private pathsOf(probes: Probe[], directory: string): string[] {
    let located = this.located.get(probes);
    if (located?.directory !== directory) {
      located = { directory, paths: probes.map(([, path]) => locate(directory, path)) };
      this.located.set(probes, located);
    }
    return located.paths;
  }
}

/** A view of the files that notes each question put to it. */
export class ProbeRecorder implements Files {
  private readonly asked = new Map<string, Probe>();

  constructor(private readonly files: Files) {}

  kindOf(path: string): 'file' | 'directory' | undefined {
    this.note('kind', path);
    return this.files.kindOf(path);
  }

  textOf(path: string): string | undefined {
    this.note('text', path);
    return this.files.textOf(path);
  }

  hashOf(path: string): string | undefined {
    this.note('text', path);
    return this.files.hashOf(path);
  }

  directoriesIn(path: string): string[] {
    this.note('directories', path);
    return this.files.directoriesIn(path);
  }

  /** Not noted: where a link leads differs between machines, so the planner follows it itself. */
  realPathOf(path: string): string {
    return this.files.realPathOf(path);
  }

  /** Where the package in a folder really lies, or `undefined` if there is no such folder. */
  packageAt(path: string): string | undefined {
    const answer = this.note('package', path);
    return answer === '' ? undefined : locate(path, answer);
  }

  /** The files that Sass takes a path to mean. One probe stands for the dozen names it tries. */
  sheetsAt(path: string, fromImport: boolean): string[] {
    const answer = this.note(fromImport ? 'imported-sheet' : 'sheet', path);
    return answer === '' ? [] : answer.split('\0').map((name) => locate(parentOf(path), name));
  }

  usedSass(version: string | undefined): void {
    this.asked.set('sass', ['sass', '', version ?? '']);
  }

  /** Takes in the probes of another answer. */
  repeat(probes: readonly Probe[], directory: string): void {
    for (const [kind, path] of probes)
      if (kind !== 'sass') this.note(kind, locate(directory, path));
  }

  include(other: ProbeRecorder): void {
    other.asked.forEach((probe, key) => this.asked.set(key, probe));
  }

  probesFrom(directory: string): Probe[] {
    const asked = new Map(this.asked);
    const ancestors = ancestorsOf(directory).reverse();
    // A search that failed all the way up becomes one probe, which holds at any depth of checkout.
    for (const name of SOUGHT_UPWARDS) {
      let lowest: string | undefined;
      for (const ancestor of ancestors) {
        const path = locate(ancestor, name);
        if (asked.get(`kind ${path}`)?.[2] !== '') break;
        asked.delete(`kind ${path}`);
        lowest = path;
      }
      if (lowest) asked.set(`upwards ${lowest}`, ['upwards', lowest, '']);
    }
    // That a folder or a file is there goes without saying if something in it was found.
    const found = [...asked.values()].filter(([, , answer]) => answer !== '');
    const isImplied = ([kind, path, answer]: Probe): boolean =>
      kind === 'kind' &&
      answer !== '' &&
      (isInside(path, directory) ||
        found.some(([other, inner]) =>
          inner === path ? other === 'text' || other === 'directories' : isInside(path, inner),
        ));
    return [...asked.values()]
      .filter((probe) => !isImplied(probe))
      .map(([kind, path, answer]) => [kind, path && relativePath(directory, path), answer]);
  }

  private note(kind: Exclude<ProbeKind, 'sass'>, path: string): string {
    const key = `${kind} ${path}`;
    let probe = this.asked.get(key);
    if (!probe) this.asked.set(key, (probe = [kind, path, ask(this.files, kind, path)]));
    return probe[2];
  }
}
