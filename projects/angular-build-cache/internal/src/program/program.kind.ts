import { join } from 'pathe';
import * as v from 'valibot';
import type { ProgramFiles } from '../backend/backend';
import type { ProgramShape } from '../backend/results';
import { type Place, type Query, untracked } from '../engine/kind';
import { isDeclarationFile, isInside } from '../files/paths';
import type { BuildContext } from './build-context';
import type { ProgramGraph } from './program-graph';
import type { ScannedFile } from './scanner';

interface FileList {
  readonly graph: ProgramGraph;
  readonly files: readonly ScannedFile[];
  readonly layout: ProgramFiles;
  /** Which of the automatic type packages were found. */
  readonly typePackages: string;
}

/** The place of the records that are about no one file. */
export const wholeProgram = (_: unknown, { project }: BuildContext): Place => ({
  subject: '/',
  directory: project.root,
});

/** The source root, and that TypeScript finds the same files as the planner. */
export const programKind: Query<FileList, ProgramShape, BuildContext> = {
  name: 'program',
  version: 1,
  retention: { total: 16, alike: 16 },
  schema: () =>
    v.object({ sourceRoot: v.optional(v.string()), checksStandardLibrary: v.boolean() }),
  place: wholeProgram,
  key: ({ graph, typePackages, files }, { hash }) => ({
    files: graph.fingerprint,
    typePackages,
    // A `/// <reference>` can be an error of the whole program, and yet leave its files as they are.
    directives: hash(
      files
        .filter(({ outline }) => outline.global || outline.references.some(isDirective))
        .map((file) => file.hash + file.resolved)
        .join(),
    ),
  }),
  // With another root, TypeScript would write a module's output beside its source.
  accepts({ sourceRoot }, { graph }, { project }) {
    if (sourceRoot === undefined) return true;
    const folder = join(project.root, sourceRoot);
    return graph.paths.every(
      (path, node) => graph.external.has(node) || isDeclarationFile(path) || isInside(folder, path),
    );
  },
  async compute([{ files, layout }], { backend }) {
    const references = files.map(({ outline }) => outline.references);
    return untracked([await (await backend()).inspect({ ...layout, references })]);
  },
};

const isDirective = ({ kind }: { kind: string }): boolean => kind !== 'import';
