import type { Reason } from '../api';
import type { Emit } from '../backend';
import { locate, relativePath } from '../files/paths';
import { needsOf } from '../store/history';
import { parseBasis } from '../store/record-schema';
import type { Basis } from '../store/records';
import type { BuildContext } from './build-context';
import { type CheckedProgram, inputsOf } from './checker';
import { explain } from './reasons';
import { sliceFor } from './slicer';

/** A module's part of the result. It has a reason if it was compiled in this build. */
export interface BuiltModule {
  readonly path: string;
  readonly files: readonly (readonly [string, string])[];
  readonly reason: Reason | undefined;
}

/** Gets the output of every module of a program that has no errors. */
export async function emitProgram(
  context: BuildContext,
  program: CheckedProgram,
  optionsChanged: () => Promise<boolean>,
): Promise<BuiltModule[]> {
  const { book, guard, project } = context;
  const { files, graph, analyses, checks } = program;
  const nodes = [...checks.keys()]
    .filter((node) => checks.get(node)!.facts !== '' && !graph.external.has(node))
    .sort((a, b) => a - b);
  const reasons = new Map<number, Reason>();

  const outputs = await book.obtain(
    nodes,
    {
      kind: 'output',
      subject: (node) => files[node].subject,
      // Not the scope: a module that was checked again keeps its output while the facts are the same.
      needs: (node) =>
        needsOf(
          inputsOf(program, analyses, node),
          checks.get(node)!.facts,
          program.sourceRoot ?? '',
        ),
      holds: (output, node) => guard.mayWrite(output, files[node].path),
    },
    async (misses) => {
      const emits = await (
        await context.backend()
      ).emit(sliceFor(program, misses, program.declarers));
      const hasNewOptions = await optionsChanged();
      return misses.map((node, index) => {
        const basis = basisOf(context, program, node, emits[index]);
        const history = book.historyOf(files[node].subject);
        const ownInputs = needsOf(inputsOf(program, analyses, node), '');
        const before =
          history.find('output', ({ needs }) => needs.startsWith(ownInputs)) ??
          history.find('output', () => true);
        reasons.set(node, explain(before && parseBasis(before.answer.basis), basis, hasNewOptions));
        return { files: emits[index].files, basis: JSON.stringify(basis) };
      });
    },
  );
  return nodes.map((node) => ({
    path: relativePath(project.root, files[node].path),
    files: outputs.get(node)!.files,
    reason: reasons.get(node),
  }));
}

function basisOf(context: BuildContext, program: CheckedProgram, node: number, emit: Emit): Basis {
  const { root } = context.project;
  const { path, directory, text } = program.files[node];
  const resources = (program.analyses.get(node)?.probes ?? []).filter(([kind]) => kind === 'text');
  // These only tell which file to name in a reason, so a short fingerprint will do.
  const short = (fingerprint: string): string => fingerprint.slice(0, 8);
  return {
    facts: emit.facts,
    inputs: [
      [relativePath(root, path), short(text)],
      ...resources.map(([, resource, answer]): [string, string] => [
        relativePath(root, locate(directory, resource)),
        short(answer),
      ]),
    ],
    surfaces: emit.sources.flatMap((source): [string, string][] => {
      const file = program.files[program.graph.indexOf.get(source) ?? -1];
      return file ? [[file.subject, short(file.surface)]] : [];
    }),
  };
}
