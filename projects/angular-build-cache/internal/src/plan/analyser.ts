import type { Slice } from '../backend';
import { isLibrarySubject, locate } from '../files/paths';
import type { Program } from '../program/program-reader';
import { Classes } from '../signatures/classes';
import { Closures } from '../signatures/closures';
import { written } from '../signatures/facets';
import { importCycles } from '../signatures/import-cycles';
import { readLibraries } from '../signatures/libraries';
import { type Entity, NameTable } from '../signatures/name-table';
import { Types } from '../signatures/types';
import { needsOf } from '../store/history';
import type { Analysis, Usage } from '../store/records';
import type { BuildContext } from './build-context';
import { Ties } from './ties';

/** All that the checks of a program's modules can depend on, besides their own files. */
export interface Surroundings {
  readonly names: NameTable;
  readonly types: Closures<Entity>;
  readonly classes: Classes;
  readonly usages: ReadonlyMap<number, Usage>;
  /** Per file, the indices of the classes whose imports would close a cycle. */
  readonly cycles: ReadonlyMap<number, readonly number[]>;
}

export interface AnalysedProgram extends Program {
  readonly analyses: ReadonlyMap<number, Analysis>;
  /** The same object from build to build, for as long as all in it is the same. */
  readonly surroundings: Surroundings;
  /** Stands for a module's own text with that of its templates. */
  inputsOf(node: number): string;
  sliceOf(nodes: readonly number[]): Slice;
}

/**
 * Finds out what modules show to each other, in three steps. What a step needs is known from the
 * steps before it, so a record is looked up by equality and nothing has to be tried again.
 */
export class Analyser {
  private written: { names: NameTable; values: Closures<Entity>; types: Types } | undefined;
  private linked:
    | {
        types: Closures<Entity>;
        analyses: ReadonlyMap<number, Analysis>;
        classes: Classes;
        matchable: Map<number, string>;
      }
    | undefined;
  private surroundings: Surroundings | undefined;

  async analyse(context: BuildContext, program: Program): Promise<AnalysedProgram> {
    const { book, guard, hash } = context;
    const { files, graph, layout } = program;
    const subject = (node: number): string => files[node].subject;
    const isFirstBuild = lacksMostChecks(context, program);
    const plainSliceOf = (nodes: readonly number[]): Slice => ({
      targets: nodes.map((node) => files[node].path),
      program: layout,
      isFirstBuild,
    });
    if (!this.written?.names.carriesOverTo(program)) {
      const names = new NameTable(program);
      const values = new Closures<Entity>((entity) => written(names, entity, 'value'), hash);
      this.written = { names, values, types: new Types(names, hash) };
    }
    const { names, values, types: inferred } = this.written;

    // 1. Decorators. Angular evaluates them across imports, and reads templates.
    const textTies = new Ties(context, program);
    const { inlineStyleLanguage } = context.project.styles;
    const analyses = await book.obtain(
      [...files.keys()].filter((node) => files[node].outline.decorated),
      {
        kind: 'analysis',
        subject,
        needs: (node) =>
          needsOf(
            files[node].text,
            values.of(names.entity(node, 'evaluates')),
            inlineStyleLanguage,
          ),
        holds: (analysis, node) => {
          const { directory } = files[node];
          const mayRead = (path?: string): boolean =>
            path === undefined || guard.mayRead(locate(directory, path), directory);
          return (
            guard.probesHold(analysis.probes, directory) &&
            analysis.sheets.every(mayRead) &&
            (analysis.bundled ?? []).every((it) => mayRead(it.sheet) && mayRead(it.template)) &&
            textTies.hold(analysis)
          );
        },
      },
      async (misses) =>
        (await (await context.backend()).analyse(plainSliceOf(misses))).map((it) =>
          textTies.fasten(it),
        ),
    );
    const inputsOf = (node: number): string =>
      files[node].text + (analyses.get(node)?.resources ?? '');

    // 2. Inferred types.
    const types = await inferred.infer(context, program, plainSliceOf);

    // 3. Scopes. A template means what its NgModule says, and that module is not among its imports.
    if (
      this.linked?.types !== types ||
      !sameAnswers(this.linked.analyses, analyses, (it) => it.classes)
    ) {
      const libraries = await readLibraries(context, { names, types, analyses }, plainSliceOf([]));
      this.linked = {
        types,
        analyses,
        classes: new Classes(
          names,
          analyses,
          libraries,
          types,
          (it) => inferred.outwardOf(it),
          hash,
        ),
        matchable: new Map(),
      };
    }
    const { classes, matchable } = this.linked;
    const scopedSliceOf = (nodes: readonly number[]): Slice => ({
      ...plainSliceOf(nodes),
      scopes: classes.facts,
    });
    if (matchable.size === 0) {
      for (const node of files.keys())
        if (classes.hasScope(node)) matchable.set(node, classes.matchableIn(node));
    }
    const ties = new Ties(context, program, { analyses });
    const usages = await book.obtain(
      [...matchable.keys()],
      {
        kind: 'usage',
        subject,
        needs: (node) =>
          needsOf(inputsOf(node), values.of(names.entity(node, 'evaluates')), matchable.get(node)!),
        holds: (usage) => ties.hold(usage),
      },
      async (misses) =>
        (await (await context.backend()).usage(scopedSliceOf(misses))).map((it) => ties.fasten(it)),
    );

    if (
      this.surroundings?.classes !== classes ||
      !sameAnswers(this.surroundings.usages, usages, (it) => it)
    ) {
      this.surroundings = { names, types, classes, usages, cycles: importCycles(program, usages) };
    }
    const { surroundings } = this;
    const cycles = new Map([...surroundings.cycles].map(([node, all]) => [graph.paths[node], all]));
    return {
      ...program,
      analyses,
      surroundings,
      inputsOf,
      sliceOf: (nodes) => ({ ...scopedSliceOf(nodes), cycles }),
    };
  }
}

function lacksMostChecks({ book }: BuildContext, { files }: Program): boolean {
  const own = files.filter(({ subject, outline }) => outline.checked && !isLibrarySubject(subject));
  const known = own.filter(({ subject }) => book.historyOf(subject).find('check', () => true));
  return known.length * 2 < own.length;
}

function sameAnswers<Answer>(
  before: ReadonlyMap<number, Answer>,
  now: ReadonlyMap<number, Answer>,
  partOf: (answer: Answer) => unknown,
): boolean {
  const textOf = (answer: Answer | undefined): string => JSON.stringify(answer && partOf(answer));
  return (
    before.size === now.size &&
    [...now].every(
      ([node, answer]) =>
        answer === before.get(node) || textOf(answer) === textOf(before.get(node)),
    )
  );
}
