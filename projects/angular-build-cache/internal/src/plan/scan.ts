import { isDeclarationFile, locate, parentOf, subjectOf } from '../files/paths';
import { needsOf } from '../store/history';
import type { Outline, Reference, Resolution } from '../store/records';
import type { BuildContext } from './build-context';
import { assertModuleCount } from './project';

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

export interface Target {
  readonly path: string;
  readonly external: boolean;
  readonly packageId: string | undefined;
}

export interface Link extends Target {
  readonly role: 'eager' | 'lazy' | 'augments';
}

interface Located {
  readonly targets: Target[];
  readonly note: string;
}

type Question = Reference & { directory: string };

const FORMAT: Reference = { kind: 'format', name: '' };
const keyOf = ({ kind, name, directory }: Question): string => `${kind} ${name}\0${directory}`;

/**
 * Finds the files of a program from records, without TypeScript where it can. It lasts for as long
 * as the options and the layout of the files do, and then looks only at files whose text changed.
 */
export class Scanner {
  readonly scanned = new Map<string, ScannedFile>();
  private readonly located = new Map<string, Located>();

  /** The packages that TypeScript includes although nothing imports them. */
  async automaticTypes(context: BuildContext): Promise<Located> {
    const question: Question = { kind: 'automatic', name: '', directory: context.project.root };
    await this.resolve(context, [question]);
    return this.located.get(keyOf(question))!;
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
    const wave = paths.map((path) => ({
      path,
      directory: parentOf(path),
      subject: subjectOf(project.root, path),
      text: files.hashOf(path)!,
    }));
    const found = (reference: Reference, directory: string): Located =>
      this.located.get(keyOf({ ...reference, directory }))!;

    await this.resolve(
      context,
      wave.map(({ directory }) => ({ ...FORMAT, directory })),
    );
    const outlines = await book.obtain(
      wave,
      {
        kind: 'outline',
        subject: ({ subject }) => subject,
        needs: ({ text, directory }) => needsOf(text, found(FORMAT, directory).note),
        holds: ({ references }, { directory }) =>
          references.every((reference) => guard.mayFollow(reference, directory)),
      },
      async (misses) => (await context.backend()).outline(misses.map(({ path }) => path)),
    );
    await this.resolve(
      context,
      [...outlines].flatMap(([{ directory }, { references }]) =>
        references.map(({ kind, name }) => ({ kind, name, directory })),
      ),
    );

    return wave.map((file) => {
      const outline = outlines.get(file)!;
      const outcomes = outline.references.map((reference) => found(reference, file.directory));
      const notes = [found(FORMAT, file.directory), ...outcomes].map(({ note }) => note);
      return {
        ...file,
        outline,
        surface: hash([file.subject, outline.surface, ...notes].join('\n')),
        links: outcomes.flatMap(({ targets }, index) =>
          targets.map((target) => ({ ...target, role: outline.references[index].role })),
        ),
        isCode: !isDeclarationFile(file.path) && !file.path.endsWith('.json'),
      };
    });
  }

  private async resolve(context: BuildContext, questions: Question[]): Promise<void> {
    const { book, files, guard, project } = context;
    const unknown = new Map(questions.map((question) => [keyOf(question), question]));
    for (const key of unknown.keys()) if (this.located.has(key)) unknown.delete(key);
    if (unknown.size === 0) return;

    const pathOf = (target: Resolution['targets'][number], directory: string): string => {
      const path = locate(directory, target.path);
      return target.followLinks ? files.realPathOf(path) : path;
    };
    const resolutions = await book.obtain(
      [...unknown.values()],
      {
        kind: 'resolution',
        subject: ({ directory }) => `${subjectOf(project.root, directory)}/`,
        needs: ({ kind, name }) => `${kind} ${name}`,
        holds: ({ probes, targets }, { directory }) =>
          targets.every(({ path }) => guard.mayRead(locate(directory, path), directory)) &&
          guard.probesHold(probes, directory),
      },
      async (misses) => (await context.backend()).resolve(misses),
    );
    for (const [question, { targets, note }] of resolutions) {
      this.located.set(keyOf(question), {
        note,
        targets: targets.map((target) => ({
          path: pathOf(target, question.directory),
          external: target.external,
          packageId: target.packageId,
        })),
      });
    }
  }
}

/** The files that these links bring into the program. */
export function addedBy(links: readonly Link[]): string[] {
  return links.filter(({ role }) => role !== 'augments').map(({ path }) => path);
}
