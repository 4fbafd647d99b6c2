import type { AnalysedProgram, SemanticModel } from '../analysis/analyser';
import { ProgramStates } from '../analysis/program-states';
import { quote } from '../analysis/sources';
import type { Reason } from '../api';
import { STANDARD_LIBRARY } from '../backend/backend';
import { hasErrors } from '../backend/diagnostics';
import type { Check } from '../backend/results';
import type { Engine } from '../engine/engine';
import { type Composite, flatten } from '../engine/key';
import type { Result } from '../engine/kind';
import { isLibrarySubject, relativePath } from '../files/paths';
import type { BuildContext } from '../program/build-context';
import { reach } from '../program/graph-walks';
import type { Program } from '../program/program-reader';
import { explainChecks } from './check-reasons';
import { type CheckContext, STANDARD_LIBRARY_NODE } from './check-context';
import { checkKind } from './check.kind';
import { allMembersFor, importsPart } from './imports';
import { orderedCheckKind } from './ordered-check.kind';
import { verdictKind } from './verdict.kind';

export interface Checks {
  readonly results: ReadonlyMap<number, Result<Check>>;
  /** The project's modules that were checked anew, by their paths from the root. */
  readonly checked: ReadonlyMap<string, Reason>;
  /** Those of every file and stage, in the program's order. */
  readonly diagnostics: Check['diagnostics'];
}

/** TypeScript suggests a spelling for so many unknown names in a program, and no more. */
const MAX_SUGGESTIONS = 10;

/** Gets the diagnostics of every file. */
export class Checker {
  private readonly imports = new WeakMap<SemanticModel, Composite[]>();

  async check(build: BuildContext, program: AnalysedProgram): Promise<Checks> {
    const { engine, hash, project } = build;
    const { files, model, analyses } = program;
    const imports = this.imports.get(model) ?? [];
    this.imports.set(model, imports);
    const checkKeyOf = (node: number): string =>
      [
        ...Object.values(flatten(checkKind.key(node, context))),
        allMembersFor(model, node, hash),
      ].join('\n');
    const context: CheckContext = {
      ...build,
      program,
      states: new ProgramStates(build, model.names, model.values, { analyses, checkKeyOf }),
      importsOf: (node) => (imports[node] ??= importsPart(model, node, hash)),
    };
    const nodes = [...files.keys()].filter((node) => files[node].outline.checked);
    const library = program.layout.checksStandardLibrary ? [STANDARD_LIBRARY_NODE] : [];
    const results = await engine.run(checkKind, [...library, ...nodes], context);
    const own = nodes.filter((node) => !isLibrarySubject(files[node].subject));
    const reasons = await explainChecks(own, results, context);

    let diagnostics = [...library, ...nodes].flatMap(
      (node) => results.get(node)!.value.diagnostics,
    );
    const sensitive = [...nodes, ...library].find(isSensitiveToOrder(results, program));
    if (sensitive !== undefined) {
      const { value, miss } = await engine.runOne(orderedCheckKind, undefined, context);
      diagnostics = [
        ...value.map((it) => ({ ...it, stage: 'types' as const })),
        ...diagnostics.filter(({ stage }) => stage !== 'types'),
      ];
      const file = files[sensitive]
        ? relativePath(project.root, files[sensitive].path)
        : STANDARD_LIBRARY;
      const message = `what TypeScript reports for ${quote(file)} depends on the order of checking`;
      for (const node of miss ? own : [])
        if (!reasons.has(node)) reasons.set(node, { kind: 'dependency', file, message });
    }
    const checked = new Map(
      own
        .filter((node) => reasons.has(node))
        .map((node) => [relativePath(project.root, files[node].path), reasons.get(node)!]),
    );
    return { results, checked, diagnostics };
  }
}

/** Neither this configuration nor another has ever checked most of the program. */
export async function lacksMostChecks(context: BuildContext, { files }: Program): Promise<boolean> {
  const own = files.filter(({ subject, outline }) => outline.checked && !isLibrarySubject(subject));
  const lacksMost = (engine: Engine, kind: { name: string }): boolean =>
    own.filter(({ subject }) => engine.hasSeen(kind, subject)).length * 2 < own.length;
  if (!lacksMost(context.engine, checkKind)) return false;
  const verdicts = await context.verdicts();
  await verdicts?.load(own.map(({ subject }) => subject));
  return !verdicts || lacksMost(verdicts, verdictKind);
}

/** Any other file that can see it is checked after it. */
function isSeenByEarlierFile(node: number, { files, graph }: Program): boolean {
  const importsOf = (it: number): number[] => graph.nodesOf(files[it].links);
  const starts = [...files.keys()].filter((it) => it === node || files[it].outline.global);
  return reach(starts.flatMap(importsOf), importsOf).has(node);
}

function isSensitiveToOrder(
  results: Checks['results'],
  program: Program,
): (node: number) => boolean {
  const checks = [...results.values()].map(({ value }) => value);
  const unknownNames = checks.reduce((sum, check) => sum + check.unknownNames, 0);
  const masking = checks.filter(({ masks }) => masks !== 'no').length;
  return (node) => {
    const check = results.get(node)!.value;
    return (
      check.orderMatters ||
      (!!check.hasUnusedMember && isSeenByEarlierFile(node, program)) ||
      // Another file may get the error that this one has a `@ts-expect-error` for.
      (masking > 1 && check.masks === 'expectedly') ||
      (unknownNames > MAX_SUGGESTIONS && check.unknownNames > 0 && hasErrors(check.diagnostics))
    );
  };
}
