import type { Outline, Reference } from '../backend/results';
import { parentOf, subjectOf } from '../files/paths';
import { assertModuleCount } from '../limits';
import type { BuildContext } from './build-context';
import { outlineKind, type SourceFile } from './outline.kind';
import { Resolutions, type ResolvedFile, type ResolvedReference } from './resolutions';

/** A file of the program, as far as parsing and resolving can tell. */
export interface ScannedFile extends SourceFile {
  readonly outline: Outline;
  /** What resolving its references came to, besides the links. */
  readonly resolved: string;
  readonly links: readonly Link[];
}

export interface Link extends ResolvedFile {
  /** Its index among the file's references. */
  readonly reference: number;
  readonly role: Outline['references'][number]['role'];
}

/**
 * Finds the files of a program from records, without TypeScript where it can. It lasts for as long
 * as the options and the layout of the files do, and then looks only at files whose text changed.
 */
export class Scanner {
  readonly scanned = new Map<string, ScannedFile>();
  private readonly resolutions = new Resolutions();

  async resolve(
    context: BuildContext,
    directory: string,
    reference: Reference,
  ): Promise<ResolvedReference> {
    const resolved = this.resolutions.ask(directory, reference);
    await this.resolutions.resolve(context);
    return resolved;
  }

  /** Per file of a package that is installed twice, the versions of its peers. */
  async peersOfTwins(
    context: BuildContext,
    automatic: readonly ResolvedFile[],
  ): Promise<Map<string, string>> {
    const places = new Map<string, Set<string>>();
    const links = [...this.scanned.values()].flatMap((file) => file.links);
    for (const { path, packageId } of [...automatic, ...links]) {
      if (packageId) places.set(packageId, (places.get(packageId) ?? new Set<string>()).add(path));
    }
    const twins = [...places.values()]
      .filter(({ size }) => size > 1)
      .flatMap((paths) => [...paths]);
    const references = twins.map((path) =>
      this.resolutions.ask(parentOf(path), { kind: 'peers', name: '' }),
    );
    await this.resolutions.resolve(context);
    return new Map(twins.map((path, index) => [path, references[index].detail]));
  }

  /** Brings `starts`, and all that they reference to, up to date. Returns whether any link changed. */
  async scan(context: BuildContext, starts: readonly string[]): Promise<boolean> {
    const isStale = (path: string): boolean => {
      const hash = context.files.hashOf(path);
      return hash !== undefined && hash !== this.scanned.get(path)?.hash;
    };
    const fresh = new Map<string, ScannedFile>();
    let wave = [...new Set(starts.filter(isStale))];
    while (wave.length > 0) {
      const files = await this.describe(context, wave);
      for (const file of files) fresh.set(file.path, file);
      assertModuleCount(fresh.size, context.limits);
      const linked = new Set(files.flatMap(({ links }) => addedBy(links).map(({ path }) => path)));
      wave = [...linked].filter((path) => !fresh.has(path) && isStale(path));
    }
    // Kept only now: after an abort half way, a file would be up to date and its imports unknown.
    let relinked = false;
    for (const [path, file] of fresh) {
      relinked ||= JSON.stringify(this.scanned.get(path)?.links) !== JSON.stringify(file.links);
      this.scanned.set(path, file);
    }
    return relinked;
  }

  private async describe(context: BuildContext, paths: string[]): Promise<ScannedFile[]> {
    const { engine, files, project } = context;
    const { resolutions } = this;
    const formats = paths.map((path) =>
      resolutions.ask(parentOf(path), { kind: 'format', name: '' }),
    );
    await resolutions.resolve(context);
    const wave = paths.map((path, index): SourceFile => ({
      path,
      directory: formats[index].directory,
      subject: subjectOf(project.root, path),
      hash: files.hashOf(path)!,
      format: formats[index].detail,
    }));
    const results = await engine.run(outlineKind, wave, context);
    const outlines = wave.map((file) => results.get(file)!.value);
    const references = wave.map(({ directory }, index) =>
      outlines[index].references.map((reference) => resolutions.ask(directory, reference)),
    );
    await resolutions.resolve(context);

    return wave.map((file, index) => ({
      ...file,
      outline: outlines[index],
      resolved: references[index].map(({ detail }) => detail).join(),
      links: linksOf(outlines[index], references[index]),
    }));
  }
}

function linksOf({ references }: Outline, resolved: readonly ResolvedReference[]): Link[] {
  const links: Link[] = [];
  resolved.forEach(({ targets }, index) => {
    const { role } = references[index];
    for (const { path, external, packageId } of targets) {
      links.push({ path, external, packageId, reference: index, role });
    }
  });
  return links;
}

/** The links that bring a file into the program. */
export function addedBy(links: readonly Link[]): Link[] {
  return links.filter(({ role }) => role !== 'augments');
}
