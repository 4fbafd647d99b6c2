import type { BuildDiagnostic } from '../api';
import { type Slice, STANDARD_LIBRARY } from '../backend';
import { locate } from '../files/paths';
import { needsOf } from '../store/history';
import type { Analysis, Check } from '../store/records';
import type { BuildContext } from './build-context';
import { ClosureHasher } from './closures';
import { diagnosticsOf } from './diagnostics';
import type { Edges } from './graph';
import type { Program } from './program-reader';
import { sliceFor } from './slicer';

export interface CheckedProgram extends Program {
  readonly analyses: ReadonlyMap<number, Analysis>;
  readonly checks: ReadonlyMap<number, Check>;
  /** Per file, the files whose NgModules declare one of its classes. */
  readonly declarers: Edges;
  readonly diagnostics: BuildDiagnostic[];
}

/** Takes the place of a node for the files that TypeScript brings along. It sorts first, as they do. */
const STANDARD_LIBRARY_NODE = -1;
const NONE: readonly number[] = [];

/**
 * Gets the diagnostics of every file, in three steps. What a step needs is known from the steps
 * before it, so a record is looked up by equality and nothing has to be tried again.
 */
export class Checker {
  private readonly surfaces = new ClosureHasher();
  private readonly scopes = new ClosureHasher();

  async check(context: BuildContext, program: Program): Promise<CheckedProgram> {
    const { book, guard, hash } = context;
    const { files, graph } = program;
    const nodes = [...files.keys()];
    const subject = (node: number): string => files[node]?.subject ?? STANDARD_LIBRARY;
    const holds = ({ probes }: Analysis | Check, node: number): boolean =>
      guard.probesHold(probes, files[node]?.directory ?? context.project.root);

    // 1. Decorators. Angular evaluates them across imports, and reads templates and styles.
    const imported = this.surfaces.of(
      files.map(({ surface }) => surface),
      graph.imports,
      hash,
    ).fingerprints;
    // A global declaration changes the types in files that do not import it.
    const globals = hash(imported.filter((_, node) => files[node].outline.global).join());
    const analyses = await book.obtain(
      nodes.filter((node) => files[node].isCode),
      {
        kind: 'analysis',
        subject,
        needs: (node) => needsOf(files[node].text, imported[node], globals),
        holds,
      },
      async (misses, hits) =>
        (await context.backend()).analyse(sliceFor(program, misses, declarersOf(program, hits))),
    );

    // A template means what its NgModule's scope says, and that module is not among its imports.
    const declarers = declarersOf(program, analyses);
    const scopes = this.scopes.of(
      // Another component's template matters too: it may be missing, or project content elsewhere.
      files.map(({ surface }, node) => surface + (analyses.get(node)?.offers ?? '')),
      graph.imports.map((edges, node) =>
        declarers[node] === NONE ? edges : [...edges, ...declarers[node]],
      ),
      hash,
    );
    const ownAndScope = (node: number): string =>
      needsOf(inputsOf(program, analyses, node), scopes.fingerprints[node], globals);
    const slice = (misses: number[]): Slice => sliceFor(program, misses, declarers);

    // 2. Uses. For a declared component Angular adds an import of what its template uses, and those
    // imports decide which other components would close a cycle and must be scoped remotely.
    const usage = await book.obtain(
      nodes.filter((node) => declarers[node] !== NONE),
      { kind: 'usage', subject, needs: ownAndScope },
      async (misses) => (await context.backend()).usage(slice(misses)),
    );
    const usageByCycle = new Map<readonly number[], string>();
    for (const node of usage.keys()) {
      const cycle = scopes.cycles[node];
      if (usageByCycle.has(cycle)) continue;
      usageByCycle.set(cycle, hash(cycle.map((member) => usage.get(member)).join()));
    }

    // 3. Types and templates.
    const checks = await book.obtain(
      [
        ...(program.checksStandardLibrary ? [STANDARD_LIBRARY_NODE] : []),
        ...nodes.filter((node) => files[node].outline.checked),
      ],
      {
        kind: 'check',
        subject,
        needs: (node) =>
          node === STANDARD_LIBRARY_NODE
            ? globals
            : ownAndScope(node) + (usageByCycle.get(scopes.cycles[node]) ?? ''),
        holds,
      },
      async (misses) => {
        const part = slice(misses.filter((node) => node !== STANDARD_LIBRARY_NODE));
        const library = misses[0] === STANDARD_LIBRARY_NODE ? [STANDARD_LIBRARY] : [];
        return (await context.backend()).check({ ...part, targets: [...library, ...part.targets] });
      },
    );
    return { ...program, analyses, checks, declarers, diagnostics: diagnosticsOf(context, checks) };
  }
}

/** Stands for a module's own text with that of its templates, styles and Sass partials. */
export function inputsOf(
  { files }: Program,
  analyses: ReadonlyMap<number, Analysis>,
  node: number,
): string {
  return files[node].text + (analyses.get(node)?.resources ?? '');
}

function declarersOf({ files, graph }: Program, analyses: ReadonlyMap<number, Analysis>): Edges {
  const declarers = files.map(() => NONE);
  for (const [node, { declares }] of analyses) {
    for (const path of declares) {
      const declared = graph.indexOf.get(locate(files[node].directory, path));
      if (declared === undefined) continue;
      declarers[declared] = [...declarers[declared], node].sort((a, b) => a - b);
    }
  }
  return declarers;
}
