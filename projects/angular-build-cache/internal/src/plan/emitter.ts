import type { Reason } from '../api';
import type { Emit, EmitInput } from '../backend';
import { relativePath } from '../files/paths';
import type { FormerOutput } from '../store/format-1';
import { needsOf } from '../store/history';
import { parseBasis } from '../store/record-schema';
import type { Basis, Check } from '../store/records';
import type { AnalysedProgram } from './analyser';
import type { BuildContext } from './build-context';
import { explain, short, textsIn } from './reasons';
import type { ModuleStyles } from './styles';

/** A module's part of the result. It has a reason if it was compiled in this build. */
export interface BuiltModule {
  readonly path: string;
  readonly files: readonly (readonly [string, string])[];
  readonly reason: Reason | undefined;
}

export const emitInputOf = (styles: ModuleStyles | undefined): EmitInput => ({
  sheets: styles?.sheets ?? new Map(),
  inlineStyles: styles?.inlineStyles ?? new Map(),
  workers: styles?.workers,
  formerFacts: [],
});

/**
 * Gets the output of every module.
 *
 * @param alsoNeeds - What an output depends on besides its inputs, its facts and its styles.
 */
export async function emitProgram(
  context: BuildContext,
  program: AnalysedProgram,
  checks: ReadonlyMap<number, Check>,
  styles: ReadonlyMap<number, ModuleStyles>,
  alsoNeeds: (node: number) => string = () => '',
): Promise<BuiltModule[]> {
  const { book, guard, project } = context;
  const { files } = program;
  const nodes = [...checks.keys()]
    .filter((node) => checks.get(node)!.facts !== '')
    .sort((a, b) => a - b);
  const reasons = new Map<number, Reason>();
  // Not what it was checked against: a module keeps its output while the facts are the same.
  const withoutStyles = (node: number): string =>
    needsOf(program.inputsOf(node), checks.get(node)!.facts, program.layout.sourceRoot ?? '', '');

  const outputs = await book.obtain(
    nodes,
    {
      kind: 'output',
      subject: (node) => files[node].subject,
      needs: (node) =>
        withoutStyles(node) + (styles.get(node)?.fingerprint ?? '') + alsoNeeds(node),
      alsoTakes: (needs, node) =>
        !!styles.get(node)?.isIncomplete && needs.startsWith(withoutStyles(node)),
      holds: (output, node) => guard.mayWrite(output, files[node].path),
    },
    async (misses) => {
      const former = await formerOutputsOf(context, program, misses);
      const inputs = misses.map((node, index) => ({
        ...emitInputOf(styles.get(node)),
        formerFacts: former[index].map(({ facts }) => facts),
      }));
      const emits = await (await context.backend()).emit({ ...program.sliceOf(misses), inputs });
      const hasNewOptions = await context.optionsChanged();
      return misses.map((node, index) => {
        const emit = emits[index];
        const written =
          typeof emit.files === 'number' ? former[index][emit.files].files : emit.files;
        const basis = basisOf(context, program, node, emit, styles.get(node));
        // A former output that its facts cannot vouch for is held against the compiler's instead.
        const isConfirmed = former[index].some(
          (it) => JSON.stringify(it.files) === JSON.stringify(written),
        );
        if (!isConfirmed)
          reasons.set(node, explain(lastBasisOf(context, program, node), basis, hasNewOptions));
        return { files: written, basis: JSON.stringify(basis) };
      });
    },
  );
  return nodes.map((node) => ({
    path: relativePath(project.root, files[node].path),
    files: outputs.get(node)!.files,
    reason: reasons.get(node),
  }));
}

/** Per module, the outputs in format 1 that were made from its present text. */
async function formerOutputsOf(
  context: BuildContext,
  { files, layout }: AnalysedProgram,
  nodes: readonly number[],
): Promise<FormerOutput[][]> {
  const { book, guard } = context;
  if (context.cli) return nodes.map(() => []);
  const subjects = nodes.map((node) => files[node].subject);
  const found = await context.formerOutputs(
    subjects.filter((it) => !book.historyOf(it).find('output', () => true)),
  );
  return nodes.map((node) =>
    (found.get(files[node].subject) ?? []).filter(
      (output) =>
        output.text === files[node].text &&
        output.sourceRoot === (layout.sourceRoot ?? '') &&
        guard.mayWrite({ files: output.files, basis: '' }, files[node].path),
    ),
  );
}

/** Of the last output with the module's present text, if there is one: that text is then no cause. */
function lastBasisOf(
  { book }: BuildContext,
  program: AnalysedProgram,
  node: number,
): Basis | undefined {
  const history = book.historyOf(program.files[node].subject);
  const ownInputs = needsOf(program.inputsOf(node), '');
  const last =
    history.find('output', ({ needs }) => needs.startsWith(ownInputs)) ??
    history.find('output', () => true);
  return last && parseBasis(last.answer.basis);
}

function basisOf(
  context: BuildContext,
  program: AnalysedProgram,
  node: number,
  emit: Emit,
  styles: ModuleStyles | undefined,
): Basis {
  const { root } = context.project;
  const { path, directory, text } = program.files[node];
  return {
    facts: emit.facts,
    inputs: [
      [relativePath(root, path), short(text)],
      ...textsIn(program.analyses.get(node)?.probes ?? [], directory, root),
      ...(styles?.inputs() ?? []),
    ],
    sources: emit.sources.flatMap((source): [string, string][] => {
      const file = program.files[program.graph.indexOf.get(source) ?? -1];
      return file ? [[file.subject, short(file.text)]] : [];
    }),
    bundles: styles?.bundles?.(),
  };
}
