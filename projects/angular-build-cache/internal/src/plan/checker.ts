import type { Reason } from '../api';
import { STANDARD_LIBRARY } from '../backend';
import { isLibrarySubject, relativePath } from '../files/paths';
import { WHOLE_PROGRAM } from '../program/program-reader';
import { ALL_GLOBALS } from '../signatures/name-table';
import { needsOf } from '../store/history';
import type { Check } from '../store/records';
import type { AnalysedProgram, Surroundings } from './analyser';
import type { BuildContext } from './build-context';
import { CheckExplainer } from './check-reasons';
import { fingerprintOf } from './dependencies';
import { hasErrors } from './diagnostics';
import { Ties } from './ties';

export interface Checks {
  readonly checks: ReadonlyMap<number, Check>;
  /** The project's modules that were checked anew, by their paths from the root. */
  readonly checked: ReadonlyMap<string, Reason>;
  /** Those of every file and stage, in the program's order. */
  readonly diagnostics: Check['diagnostics'];
}

/** Takes the place of a node for the files that TypeScript brings along. It sorts first, as they do. */
const STANDARD_LIBRARY_NODE = -1;
const MAX_SUGGESTIONS = 10;

/** Gets the diagnostics of every file. */
export class Checker {
  private readonly fingerprints = new WeakMap<Surroundings, string[]>();

  async check(context: BuildContext, program: AnalysedProgram): Promise<Checks> {
    const { book, guard, hash, project } = context;
    const { files, surroundings } = program;
    const fingerprints = this.fingerprints.get(surroundings) ?? [];
    this.fingerprints.set(surroundings, fingerprints);
    const needs = (node: number): string =>
      node === STANDARD_LIBRARY_NODE
        ? surroundings.types.of(ALL_GLOBALS)
        : needsOf(
            program.inputsOf(node),
            (fingerprints[node] ??= fingerprintOf(surroundings, node, hash)),
          );
    const ties = new Ties(context, program, { analyses: program.analyses, checkNeedsOf: needs });
    const nodes = [...files.keys()].filter((node) => files[node].outline.checked);
    const reasons = new Map<number, Reason>();

    const checks = await book.obtain(
      [...(program.layout.checksStandardLibrary ? [STANDARD_LIBRARY_NODE] : []), ...nodes],
      {
        kind: 'check',
        subject: (node) => files[node]?.subject ?? STANDARD_LIBRARY,
        needs,
        holds: (check, node) =>
          guard.probesHold(check.probes, files[node]?.directory ?? project.root) &&
          ties.hold(check),
      },
      async (misses) => {
        const slice = program.sliceOf(misses.filter((node) => node !== STANDARD_LIBRARY_NODE));
        const library = misses[0] === STANDARD_LIBRARY_NODE ? [STANDARD_LIBRARY] : [];
        const answers = await (
          await context.backend()
        ).check({ ...slice, targets: [...library, ...slice.targets] });
        const explainer = new CheckExplainer(context, program, await context.optionsChanged());
        return misses.map((node, index) => {
          const basis = files[node] && explainer.basisOf(node);
          if (basis) reasons.set(node, explainer.explain(node, basis));
          return { ...ties.fasten(answers[index]), basis: JSON.stringify(basis ?? null) };
        });
      },
    );

    let diagnostics = [...checks]
      .filter(([, check]) => check.diagnostics.length > 0)
      .sort(([a], [b]) => a - b)
      .flatMap(([, check]) => check.diagnostics);
    const sensitive = nodes.find(sensitiveToOrder(checks));
    if (sensitive !== undefined) {
      const file = relativePath(project.root, files[sensitive].path);
      const message = `what TypeScript reports for \`${file}\` depends on the order of checking`;
      const ordered = await checkInOrder(context, ties, () => {
        for (const node of nodes)
          if (!reasons.has(node)) reasons.set(node, { kind: 'dependency', file, message });
      });
      diagnostics = [...ordered, ...diagnostics.filter(({ stage }) => stage !== 'types')];
    }
    const own = nodes.filter((node) => reasons.has(node) && !isLibrarySubject(files[node].subject));
    const checked = new Map(
      own.map((node) => [relativePath(project.root, files[node].path), reasons.get(node)!]),
    );
    return { checks, checked, diagnostics };
  }
}

function sensitiveToOrder(checks: ReadonlyMap<number, Check>): (node: number) => boolean {
  const unknownNames = [...checks.values()].reduce((sum, check) => sum + check.unknownNames, 0);
  const masking = [...checks.values()].filter(({ masks }) => masks !== 'no').length;
  return (node) => {
    const check = checks.get(node)!;
    return (
      check.orderMatters ||
      // The other file may take the error that this one expects.
      (masking > 1 && check.masks === 'expectedly') ||
      (unknownNames > MAX_SUGGESTIONS && check.unknownNames > 0 && hasErrors(check.diagnostics))
    );
  };
}

async function checkInOrder(
  context: BuildContext,
  ties: Ties,
  onMiss: () => void,
): Promise<Check['diagnostics']> {
  const lookup = {
    kind: 'ordered',
    subject: () => WHOLE_PROGRAM,
    needs: (it: string) => it,
  } as const;
  const answers = await context.book.obtain([ties.of('program')], lookup, async () => {
    onMiss();
    return [await (await context.backend()).checkInOrder()];
  });
  return [...answers.values()].flat().map((diagnostic) => ({ ...diagnostic, stage: 'types' }));
}
