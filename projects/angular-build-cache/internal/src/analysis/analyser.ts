import type { Slice } from '../backend/backend';
import { hasInferredTypes } from '../backend/members';
import type { Analysis, Inference, Usage } from '../backend/results';
import type { Composite, Key } from '../engine/key';
import { valuesOf } from '../engine/kind';
import type { Dependency } from '../files/dependencies';
import type { BuildContext } from '../program/build-context';
import type { Program } from '../program/program-reader';
import { ClassApis } from '../signatures/class-apis';
import { Classes } from '../signatures/classes';
import { written } from '../signatures/facets';
import { importCycles } from '../signatures/import-cycles';
import { firstLinksToLibraries } from '../signatures/library-links';
import { type Entity, NameTable } from '../signatures/name-table';
import { TransitiveHashes } from '../signatures/transitive-hashes';
import { Types } from '../signatures/types';
import { analysisKind } from './analysis.kind';
import { inferenceKind } from './inference.kind';
import { librariesKind } from './libraries.kind';
import { ProgramStates } from './program-states';
import { sourcesPart } from './sources';
import type { StepContext } from './step-context';
import { usageKind } from './usage.kind';

/** All that the checks of a program's modules can depend on, besides their own files. */
export interface SemanticModel {
  readonly names: NameTable;
  readonly types: Types;
  readonly values: TransitiveHashes<Entity>;
  readonly classes: Classes;
  readonly apis: ClassApis;
  readonly usages: ReadonlyMap<number, Usage>;
  /** Per file, the indices of the classes whose imports would close a cycle. */
  readonly cycles: ReadonlyMap<number, readonly number[]>;
}

export interface AnalysedProgram extends Program {
  readonly analyses: ReadonlyMap<number, Analysis>;
  /** The same object from build to build, for as long as all in it is the same. */
  readonly model: SemanticModel;
  /** The templates and sheets that a module's analysis read or looked for. */
  resourcesOf(node: number): readonly Dependency[];
  /** A module's own text with that of its templates, as a part of a key. */
  sourcesOf(node: number, declarations?: () => Key): Composite;
  sliceOf(nodes: readonly number[]): Slice;
}

interface Inferred {
  readonly types: Types;
  /** Per file, what its types were made from. */
  readonly from: ReadonlyMap<number, readonly [Inference[], sourceHash: string]>;
}

interface Linked {
  readonly types: Types;
  readonly analyses: ReadonlyMap<number, Analysis>;
  readonly classes: Classes;
  readonly apis: ClassApis;
  readonly matchable: ReadonlyMap<number, string>;
}

/**
 * Finds out what modules show to each other. The keys of each step come from the steps before it,
 * so no step is repeated. What it derives from records it keeps for as long as those are the same.
 */
export class Analyser {
  private written: { names: NameTable; values: TransitiveHashes<Entity> } | undefined;
  private sources: { types: Types; texts: string } | undefined;
  private inferred: Inferred | undefined;
  private linked: Linked | undefined;
  private model: SemanticModel | undefined;

  async analyse(
    build: BuildContext,
    program: Program,
    isFirstBuild: boolean,
    /** Hears of the first step's results, long before the last is done. */
    onAnalyses?: (analyses: AnalysedProgram['analyses']) => void,
  ): Promise<AnalysedProgram> {
    const { engine, hash, project } = build;
    const { files, graph, layout } = program;
    if (!this.written?.names.carriesOverTo(program)) {
      const names = new NameTable(program);
      const values = new TransitiveHashes<Entity>((it) => written(names, it, 'value'), hash);
      this.written = { names, values };
    }
    const { names, values } = this.written;
    const context: StepContext = {
      ...build,
      program,
      states: new ProgramStates(build, names, values),
      evaluatedBy: (node) => values.of(names.entity(node, 'evaluates')),
      sliceOf: (nodes) => ({
        modules: nodes.map((node) => files[node].path),
        program: layout,
        isFirstBuild,
      }),
    };

    const decorated = [...files.keys()].filter((node) => files[node].outline.decorated);
    const results = await engine.run(analysisKind, decorated, context);
    const analyses = valuesOf(results);
    onAnalyses?.(analyses);
    const resourcesOf = (node: number): Dependency[] => results.get(node)?.dependencies ?? [];
    const sourcesOf = (node: number, declarations?: () => Key): Composite => {
      const hash = analyses.get(node)?.resourcesHash ?? '';
      return sourcesPart(
        project.root,
        files[node],
        { hash, dependencies: resourcesOf(node) },
        declarations,
      );
    };

    const types = await this.infer(context, names);
    if (
      this.linked?.types !== types ||
      !sameValues(this.linked.analyses, analyses, (it) => it.classes)
    )
      this.linked = await link(context, types, analyses);
    const { classes, apis, matchable } = this.linked;
    const scopedSliceOf = (nodes: readonly number[]): Slice => ({
      ...context.sliceOf(nodes),
      scopes: classes.scopeIndex,
    });
    const usages = valuesOf(
      await engine.run(usageKind, [...matchable.keys()], {
        ...context,
        states: new ProgramStates(build, names, values, { analyses }),
        sliceOf: scopedSliceOf,
        sourcesHashOf: (node) => sourcesOf(node).hash,
        matchable,
      }),
    );

    if (this.model?.classes !== classes || !sameValues(this.model.usages, usages, (it) => it))
      this.model = {
        names,
        values,
        types,
        classes,
        apis,
        usages,
        cycles: importCycles(program, usages),
      };
    const { model } = this;
    const cycles = new Map([...model.cycles].map(([node, all]) => [graph.paths[node], all]));
    const sliceOf = (nodes: readonly number[]): Slice => ({ ...scopedSliceOf(nodes), cycles });
    return { ...program, analyses, model, resourcesOf, sourcesOf, sliceOf };
  }

  /** An edit stops here if what it infers comes out the same. */
  private async infer(context: StepContext, names: NameTable): Promise<Types> {
    const { engine, hash, program } = context;
    const nodes = [...program.files.keys()].filter((node) =>
      program.files[node].outline.names?.declarations.some(hasInferredTypes),
    );
    const texts = nodes.map((node) => program.files[node].hash).join();
    if (this.sources?.types.names !== names || this.sources.texts !== texts)
      this.sources = { types: new Types(names, new Map(), hash), texts };
    const sources = this.sources.types;
    const inferences = valuesOf(await engine.run(inferenceKind, nodes, { ...context, sources }));
    const from: Inferred['from'] = new Map(
      [...inferences].map(([node, all]) => [
        node,
        [all, all.every((it) => it.fingerprint) ? '' : program.files[node].hash],
      ]),
    );
    if (this.inferred?.types.names !== names || !sameValues(this.inferred.from, from, (it) => it))
      this.inferred = { types: new Types(names, inferences, hash), from };
    return this.inferred.types;
  }
}

/** Works out what the classes are to each other. */
async function link(
  context: StepContext,
  types: Types,
  analyses: ReadonlyMap<number, Analysis>,
): Promise<Linked> {
  const { engine, hash, program } = context;
  const { names, declared } = types;
  const links = firstLinksToLibraries(names, analyses).map(
    (link) => [link, names.at(link.to).map((it) => declared.of(it))] as const,
  );
  const libraries =
    links.length > 0 ? (await engine.runOne(librariesKind, links, context)).value : [];
  const classes = new Classes(names, analyses, libraries, declared, hash);
  const scoped = [...program.files.keys()].filter((node) => classes.hasScope(node));
  const matchable = new Map(scoped.map((node) => [node, classes.matchableIn(node)]));
  return { types, analyses, classes, apis: new ClassApis(classes, types, hash), matchable };
}

function sameValues<Value>(
  before: ReadonlyMap<number, Value>,
  now: ReadonlyMap<number, Value>,
  partOf: (value: Value) => unknown,
): boolean {
  const textOf = (value: Value | undefined): string => JSON.stringify(value && partOf(value));
  return (
    before.size === now.size &&
    [...now].every(
      ([node, value]) => value === before.get(node) || textOf(value) === textOf(before.get(node)),
    )
  );
}
