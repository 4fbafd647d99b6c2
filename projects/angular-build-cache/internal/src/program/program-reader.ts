import { join } from 'pathe';
import { CannotSlice, type ProgramFiles } from '../backend';
import { ancestorsOf, isDeclarationFile, isInside } from '../files/paths';
import type { ProgramShape } from '../store/records';
import type { BuildContext } from '../plan/build-context';
import { ProgramGraph } from './program-graph';
import { sameItems } from '../plan/project';
import { type ScannedFile, Scanner } from './scan';

export interface Program {
  readonly graph: ProgramGraph;
  /** By node of the graph. */
  readonly files: readonly ScannedFile[];
  /** The program as the backend is told of it. */
  readonly layout: ProgramFiles & ProgramShape;
}

/** The subject of the records that are about no one file. */
export const WHOLE_PROGRAM = '/';

/** Works out the program of each build, from that of the last where the layout is the same. */
export class ProgramReader {
  private readonly scanner = new Scanner();
  private graph: ProgramGraph | undefined;

  async read(context: BuildContext): Promise<Program> {
    const { book, hash, project } = context;
    assertOwnStandardLibrary(context);
    const automatic = await this.scanner.automaticTypes(context);
    const before = this.graph;
    const sameRoots = before !== undefined && sameItems(before.rootFiles, project.rootFiles);
    const starts = sameRoots
      ? before.paths
      : [
          ...project.rootFiles,
          ...automatic.targets.map(({ path }) => path),
          ...(before?.paths ?? []),
        ];
    const relinked = await this.scanner.scan(context, starts);

    const { scanned } = this.scanner;
    if (relinked || !sameRoots) {
      // After an abort in the next step, the old graph would pass for that of the new links.
      this.graph = undefined;
      const peers = await this.scanner.peersOfTwins(context, automatic.targets);
      this.graph = new ProgramGraph(project.rootFiles, automatic.targets, scanned, peers, hash);
      // A file outside the program is no longer kept up to date, so it must not be met again as is.
      for (const path of scanned.keys()) if (!this.graph.indexOf.has(path)) scanned.delete(path);
    }
    const graph = this.graph!;
    const files = graph.paths.map((path) => scanned.get(path)!);
    const programFiles: ProgramFiles = {
      paths: graph.paths,
      names: graph.names,
      external: [...graph.external].map((node) => graph.paths[node]),
      globals: files.filter(({ outline }) => outline.global).map(({ path }) => path),
      merged: [...graph.merged],
    };

    const shapes = await book.obtain(
      [graph],
      {
        kind: 'program',
        subject: () => WHOLE_PROGRAM,
        needs: () => `${graph.fingerprint} ${automatic.note} ${hash(directivesIn(files))}`,
        // With another root, TypeScript would write a module's output beside its source.
        holds: ({ sourceRoot }) => {
          const emitted = graph.paths.filter(
            (path, node) => !graph.external.has(node) && !isDeclarationFile(path),
          );
          return (
            sourceRoot === undefined ||
            emitted.every((path) => isInside(join(project.root, sourceRoot), path))
          );
        },
      },
      async () => {
        const references = files.map(({ outline }) => outline.references);
        return [await (await context.backend()).inspect({ ...programFiles, references })];
      },
    );
    return { graph, files, layout: { ...programFiles, ...shapes.get(graph)! } };
  }
}

/** A `/// <reference>` can be an error of the whole program, and yet leave its files as they are. */
function directivesIn(files: readonly ScannedFile[]): string {
  return files
    .filter(
      ({ outline }) => outline.global || outline.references.some(({ kind }) => kind !== 'import'),
    )
    .map(({ text, notes }) => text + notes)
    .join();
}

/** TypeScript's version stands for its library in every key, so a replacement would go unseen. */
function assertOwnStandardLibrary({ project, files }: BuildContext): void {
  if (project.compilerOptions['libReplacement'] === false) return;
  const replacement = ancestorsOf(project.root)
    .flatMap((above) => files.directoriesIn(join(above, 'node_modules/@typescript')))
    .find((name) => name.startsWith('lib-'));
  if (replacement) {
    throw new CannotSlice(`@typescript/${replacement} replaces a part of TypeScript's library`);
  }
}
