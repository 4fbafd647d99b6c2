import { parentOf, subjectOf } from '../files/paths';
import { needsOf } from '../store/history';
import type { Outline } from '../store/records';
import type { BuildContext } from '../plan/build-context';
import { assertModuleCount } from '../plan/project';
import { type Lead, Resolutions, type Target } from './resolutions';

/** A file of the program, as far as parsing and resolving can tell. */
export interface ScannedFile {
  readonly path: string;
  readonly directory: string;
  readonly subject: string;
  /** A fingerprint of its text. */
  readonly text: string;
  readonly outline: Outline;
  /** The module format of its folder. */
  readonly format: string;
  /** What else resolving its references came to. */
  readonly notes: string;
  readonly links: readonly Link[];
}

export interface Link extends Target {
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

  /** The packages that TypeScript includes although nothing imports them. */
  async automaticTypes(context: BuildContext): Promise<Lead> {
    const lead = this.resolutions.ask(context.project.root, { kind: 'automatic', name: '' });
    await this.resolutions.resolve(context);
    return lead;
  }

  /** Per file of a package that is installed twice, the versions of its peers. */
  async peersOfTwins(
    context: BuildContext,
    automatic: readonly Target[],
  ): Promise<Map<string, string>> {
    const places = new Map<string, Set<string>>();
    const links = [...this.scanned.values()].flatMap((file) => file.links);
    for (const { path, packageId } of [...automatic, ...links]) {
      if (packageId) places.set(packageId, (places.get(packageId) ?? new Set<string>()).add(path));
    }
    const twins = [...places.values()]
      .filter(({ size }) => size > 1)
      .flatMap((paths) => [...paths]);
    const leads = twins.map((path) =>
      this.resolutions.ask(parentOf(path), { kind: 'peers', name: '' }),
    );
    await this.resolutions.resolve(context);
    return new Map(twins.map((path, index) => [path, leads[index].note]));
  }

  /** Brings `starts`, and all that they lead to, up to date. Returns whether any link changed. */
  async scan(context: BuildContext, starts: readonly string[]): Promise<boolean> {
    const isStale = (path: string): boolean => {
      const text = context.files.hashOf(path);
      return text !== undefined && text !== this.scanned.get(path)?.text;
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
    const { book, files, guard, project } = context;
    const { resolutions } = this;
    const wave = paths.map((path) => {
      const directory = parentOf(path);
      const format = resolutions.ask(directory, { kind: 'format', name: '' });
      const subject = subjectOf(project.root, path);
      return { path, directory, subject, text: files.hashOf(path)!, format };
    });
    await resolutions.resolve(context);
    const outlines = await book.obtain(
      wave,
      {
        kind: 'outline',
        subject: ({ subject }) => subject,
        needs: ({ text, format }) => needsOf(text, format.note),
        holds: ({ references }, { directory }) =>
          references.every((reference) => guard.mayFollow(reference, directory)),
      },
      async (misses) => (await context.backend()).outline(misses.map(({ path }) => path)),
    );
    const leads = wave.map((file) =>
      outlines.get(file)!.references.map((reference) => resolutions.ask(file.directory, reference)),
    );
    await resolutions.resolve(context);

    return wave.map((file, index) => {
      const { path, directory, subject, text, format } = file;
      const outline = outlines.get(file)!;
      return {
        path,
        directory,
        subject,
        text,
        outline,
        format: format.note,
        notes: leads[index].map(({ note }) => note).join(),
        links: linksOf(outline, leads[index]),
      };
    });
  }
}

function linksOf({ references }: Outline, leads: readonly Lead[]): Link[] {
  const links: Link[] = [];
  leads.forEach(({ targets }, index) => {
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
