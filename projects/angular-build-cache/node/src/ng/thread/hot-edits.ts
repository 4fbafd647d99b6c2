import {
  type Files,
  type HotEdits,
  isDeclarationFile,
  isSheet,
} from 'angular-build-cache/internal';
import { normalize } from 'pathe';

/** With more, the CLI has the page reload. */
const MAX_HOT_EDITS = 32;

type Resources = ReadonlyMap<string, readonly string[]>;

/** Tells what was edited between two builds, for a page that takes changes in as it runs. */
export class EditTracker {
  private last: Map<string, { hash: string | undefined; text: string | undefined }> | undefined;

  /** `files` shows what the running build has read. */
  constructor(private readonly files: Files) {}

  /**
   * The CLI reports the edits that started a build, but the build also reads those that came after.
   * Were they left out, their code would pass for part of a hot update, and never reach the page.
   */
  editsAmong(resources: Resources, reported: readonly string[]): HotEdits | undefined {
    const { last, files } = this;
    if (!last) return undefined;
    const found = compiledAmong(resources).filter((it) => last.get(it)?.hash !== files.hashOf(it));
    const edited = new Set([...reported.map(normalize), ...found]);
    if (edited.size > MAX_HOT_EDITS) return undefined;
    return new Map([...edited].map((path) => [path, last.get(path)?.text]));
  }

  /** Comes after each build whose code can reach the page. */
  remember(resources: Resources): void {
    const { files } = this;
    const isModule = (path: string): boolean => resources.has(path) && !isDeclarationFile(path);
    this.last = new Map(
      compiledAmong(resources).map((path) => [
        path,
        { hash: files.hashOf(path), text: isModule(path) ? files.textOf(path) : undefined },
      ]),
    );
  }
}

/** A sheet is bundled anew only once the CLI has seen it change. */
const compiledAmong = (resources: Resources): string[] =>
  [...resources].flat(2).filter((path) => !isSheet(path));
