import { join } from 'pathe';
import { CannotSlice, type ProgramFiles } from '../backend/backend';
import type { ProgramShape, Reference } from '../backend/results';
import { ancestorsOf, isDeclarationFile } from '../files/paths';
import { sameItems } from '../same-items';
import type { BuildContext } from './build-context';
import { ProgramGraph } from './program-graph';
import { programKind } from './program.kind';
import type { ResolvedReference } from './resolutions';
import { type ScannedFile, Scanner } from './scanner';

export interface Program {
  readonly graph: ProgramGraph;
  /** By node of the graph. */
  readonly files: readonly ScannedFile[];
  /** The program as the backend is told of it. */
  readonly layout: ProgramFiles & ProgramShape;
  resolve(directory: string, reference: Reference): Promise<ResolvedReference>;
}

/** Works out the program of each build, from that of the last where the layout is the same. */
export class ProgramReader {
  private readonly scanner = new Scanner();
  private graph: ProgramGraph | undefined;

  async read(context: BuildContext): Promise<Program> {
    const { engine, hash, project } = context;
    assertOwnStandardLibrary(context);
    const resolve: Program['resolve'] = (directory, reference) =>
      this.scanner.resolve(context, directory, reference);
    // The packages that TypeScript includes although nothing imports them.
    const automatic = await resolve(project.root, { kind: 'automatic', name: '' });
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
    const layout: ProgramFiles = {
      paths: graph.paths,
      names: graph.names,
      external: [...graph.external].map((node) => graph.paths[node]),
      globals: files.filter(({ outline }) => outline.global).map(({ path }) => path),
      merged: [...graph.merged],
      hasBrokenTypings: files.some(
        ({ path, outline }) => isDeclarationFile(path) && outline.syntaxErrors.length > 0,
      ),
    };
    const list = { graph, files, layout, typePackages: automatic.detail };
    const { value: shape } = await engine.runOne(programKind, list, context);
    return { graph, files, layout: { ...layout, ...shape }, resolve };
  }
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
