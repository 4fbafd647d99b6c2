import * as v from 'valibot';
import type { AnalysedProgram } from '../../analysis/analyser';
import type { Declarations } from '../../backend/backend';
import { type Query, untracked } from '../../engine/kind';
import { isDeclarationFile, subjectOf } from '../../files/paths';
import type { BuildContext } from '../../program/build-context';

const emittedIn = ({ files, graph }: AnalysedProgram): number[] =>
  [...files.keys()].filter((it) => !graph.external.has(it) && !isDeclarationFile(files[it].path));

/**
 * What the declaration files of a library come to. An inferred union lists its members in the order
 * that the check of the whole program met them, so an edit to any file can change any of them.
 */
export const declarationsKind: Query<AnalysedProgram, Declarations, BuildContext> = {
  name: 'declarations',
  version: 1,
  retention: { total: 8, alike: 4 },
  schema: () =>
    v.object({
      hashes: v.array(v.string()),
      exported: v.array(v.strictTuple([v.string(), v.string()])),
    }),
  place: (_, { project: { root, rootFiles } }) => ({
    subject: subjectOf(root, rootFiles[0]),
    directory: root,
  }),
  key: ({ graph, files }, { hash }) => ({
    files: graph.fingerprint,
    sources: hash(
      JSON.stringify(files.map((it) => [it.hash, it.format, it.resolved, graph.nodesOf(it.links)])),
    ),
  }),
  accepts: ({ hashes }, program) => hashes.length === emittedIn(program).length,
  compute: async ([program], { backend }) =>
    untracked([await (await backend()).declarations(program.sliceOf(emittedIn(program)))]),
};

/** The record, with its hashes by node. */
export async function declarationsOf(
  context: BuildContext,
  program: AnalysedProgram,
): Promise<{ hashes: ReadonlyMap<number, string>; exported: Declarations['exported'] }> {
  const { hashes, exported } = (await context.engine.runOne(declarationsKind, program, context))
    .value;
  return { exported, hashes: new Map(emittedIn(program).map((it, index) => [it, hashes[index]])) };
}
