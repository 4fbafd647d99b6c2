import { isDeclarationFile, parentOf, subjectOf } from '../files/paths';
import { needsOf } from '../store/history';
import type { Outline } from '../store/records';
import type { BuildContext } from './build-context';
import { assertModuleCount } from './project';
import { type Lead, Resolutions, type Target } from './resolutions';

/** A file of the program, as far as parsing and resolving can tell. */
export interface ScannedFile {
  readonly path: string;
  readonly directory: string;
  readonly subject: string;
  /** A fingerprint of its text. */
  readonly text: string;
  readonly outline: Outline;
  /** A fingerprint of all that other files can see: its name, outline and where its imports led. */
  readonly surface: string;
  readonly links: readonly Link[];
  /** It is code that Angular may find decorators in. */
  readonly isCode: boolean;
}

export interface Link extends Target {
  readonly role: 'eager' | 'lazy' | 'augments';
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
      const linked = new Set(files.flatMap(({ links }) => addedBy(links)));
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
    const { book, files, guard, hash, project } = context;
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
      const notes = [format, ...leads[index]].map(({ note }) => note);
      return {
        path,
        directory,
        subject,
        text,
        outline,
        surface: hash([subject, outline.surface, ...notes].join('\n')),
        links: linksOf(outline, leads[index]),
        isCode: !isDeclarationFile(path) && !path.endsWith('.json'),
      };
    });
  }
}

function linksOf({ references }: Outline, leads: readonly Lead[]): Link[] {
  const links: Link[] = [];
  leads.forEach(({ targets }, index) => {
    const { role } = references[index];
    for (const { path, external, packageId } of targets) {
      links.push({ path, external, packageId, role });
    }
  });
  return links;
}

/** The files that these links bring into the program. */
export function addedBy(links: readonly Link[]): string[] {
  return links.filter(({ role }) => role !== 'augments').map(({ path }) => path);
}
