import { type NgtscProgram, OptimizeFor } from '@angular/compiler-cli';
import { CannotSlice } from 'angular-build-cache/internal';
import ts from 'typescript';

// Everything that is not public API of Angular or TypeScript is touched in this file alone. Each
// shape is checked before use; a surprise ends in a whole build, which needs none of it.

function expectShape(condition: unknown, what: string): asserts condition {
  if (!condition) throw new CannotSlice(`this compiler's internals have changed shape (${what})`);
}

function withMethods<T extends object>(value: unknown, what: string, names: (keyof T)[]): T {
  for (const name of names) {
    expectShape(typeof (value as T | undefined)?.[name] === 'function', `${what}.${String(name)}`);
  }
  return value as T;
}

interface ProgramInternals {
  getProgramDiagnostics(file: ts.SourceFile): readonly ts.Diagnostic[];
  getCommonSourceDirectory(): string;
}

export function programInternals(program: ts.Program): ProgramInternals {
  return withMethods(program, 'Program', ['getProgramDiagnostics', 'getCommonSourceDirectory']);
}

/** Angular's handle on a declaration. */
interface Ref {
  readonly node: ts.NamedDeclaration;
}

interface Dependency {
  readonly ref?: Ref;
  readonly type: { node?: ts.Node; value?: { moduleName: string; name: string } };
  readonly name?: string;
  readonly selector?: string;
  readonly inputs?: string[];
  readonly outputs?: string[];
  readonly exportAs?: string[] | null;
}

interface Trait {
  readonly handler: { name: string };
  readonly analysis?: {
    isPoisoned?: boolean;
    declarations?: Ref[];
    template?: { ngContentSelectors: string[]; preserveWhitespaces?: boolean };
  } | null;
  readonly resolution?: {
    declarations?: Dependency[];
    deferPerBlockDependencies?: Map<
      unknown,
      { declaration: Ref; typeReference: Dependency['type'] }[]
    >;
  } | null;
  readonly analysisDiagnostics?: ts.Diagnostic[] | null;
  readonly resolveDiagnostics?: ts.Diagnostic[] | null;
}

interface ClassRecord {
  readonly node: ts.ClassDeclaration;
  readonly traits: Trait[];
  readonly metaDiagnostics: ts.Diagnostic[] | null;
}

interface Compilation {
  traitCompiler: {
    getAnalyzedRecords(): Map<ts.SourceFile, ClassRecord[]>;
    typeCheck(file: ts.SourceFile, context: unknown): void;
    diagnostics: ts.Diagnostic[];
    exportStatements: Map<string, unknown>;
  };
  scopeRegistry: { getRemoteScope(node: ts.Node): { directives: Ref[]; pipes: Ref[] } | null };
  refEmitter: { emit(ref: Ref, context: ts.SourceFile): { expression?: unknown } };
}

interface NgCompiler {
  ensureAnalyzed(): Compilation;
  getTemplateDiagnosticsForFile(file: ts.SourceFile, optimizeFor: OptimizeFor): ts.Diagnostic[];
  runAdditionalChecks(file: ts.SourceFile): ts.Diagnostic[];
  addMessageTextDetails(diagnostics: ts.Diagnostic[]): ts.Diagnostic[];
  getMeta(node: ts.Node): {
    name: string;
    selector?: string;
    inputs?: { propertyNames: string[] };
    outputs?: { propertyNames: string[] };
    exportAs?: string[] | null;
  } | null;
  adapter: { isResource(file: ts.SourceFile): boolean };
  incrementalCompilation: {
    depGraph?: { nodes?: Map<ts.SourceFile, { dependsOn?: Set<string> }> };
  };
}

/** A directive or pipe that a template uses. */
export interface UsedClass {
  readonly node: ts.NamedDeclaration;
  readonly matches: string;
  readonly inputs: string[];
  readonly outputs: string[];
  readonly exportAs: string[];
  readonly importedAs: string;
}

/**
 * Fields of Angular's analysis that only feed diagnostics and scopes, which would cause needless
 * compiles; and the parsed template, which follows from its text. Any field that is not named here
 * counts as a fact, so a new one in a later Angular errs towards compiling.
 */
const NOT_EMITTED = new Set([
  ...['resolvedImports', 'resolvedDeferredImports', 'importRefs', 'resolvedReferences'],
  ...['providersRequiringFactory', 'viewProvidersRequiringFactory', 'baseClass', 'schemas'],
  ...['typeCheckMeta', 'hostBindingNodes', 'resources', 'importedFile'],
  ...['nodes', 'diagNodes', 'file', 'typeSourceSpan', 'sourceSpan'],
]);

/** Reads what Angular's analysis of a program found. */
export class NgInternals {
  private readonly compiler: NgCompiler;
  private readonly compilation: Compilation;
  private readonly records: Map<ts.SourceFile, ClassRecord[]>;
  private readonly ignored: ReadonlySet<string>;
  /** Angular reads a library's class from its typings anew each time that it is asked. */
  private readonly metadata = new Map<ts.Node, ReturnType<NgCompiler['getMeta']>>();

  /** Analyses the `analysed` files of the program, and leaves the others to TypeScript. */
  constructor(program: NgtscProgram, analysed: ReadonlySet<string>, isPartial: boolean) {
    this.compiler = withMethods<NgCompiler>(program.compiler, 'NgCompiler', [
      'ensureAnalyzed',
      'getTemplateDiagnosticsForFile',
      'runAdditionalChecks',
      'addMessageTextDetails',
      'getMeta',
    ]);
    const adapter = withMethods<NgCompiler['adapter']>(this.compiler.adapter, 'adapter', [
      'isResource',
    ]);
    adapter.isResource = (file) => !analysed.has(file.fileName);

    this.compilation = this.compiler.ensureAnalyzed();
    const { traitCompiler, scopeRegistry, refEmitter } = this.compilation;
    withMethods<typeof traitCompiler>(traitCompiler, 'traitCompiler', [
      'getAnalyzedRecords',
      'typeCheck',
    ]);
    withMethods<typeof scopeRegistry>(scopeRegistry, 'scopeRegistry', ['getRemoteScope']);
    withMethods<typeof refEmitter>(refEmitter, 'refEmitter', ['emit']);
    this.records = traitCompiler.getAnalyzedRecords();
    expectShape(this.records instanceof Map, 'analysed records');
    expectShape(traitCompiler.exportStatements instanceof Map, 'exportStatements');
    const all = [...this.records.values()].flat();
    all.forEach(expectRecordShape);
    expectShape(
      all.flatMap(diagnosticsOfClass).length === traitCompiler.diagnostics.length,
      'diagnostics of traits',
    );
    // Only partial output says whether a dependency is a component or a directive.
    this.ignored = isPartial ? NOT_EMITTED : new Set([...NOT_EMITTED, 'isComponent']);
  }

  /** The classes that the file's NgModules declare. */
  declaredBy(file: ts.SourceFile): ts.Node[] {
    return this.declarationsIn(file).map(({ node }) => node);
  }

  /** What other files' diagnostics take from this file's templates and styles. */
  offersOf(file: ts.SourceFile): unknown {
    return this.traitsIn(file).map(
      ({ analysis }) =>
        analysis && [
          analysis.isPoisoned,
          analysis.template?.ngContentSelectors,
          analysis.template?.preserveWhitespaces,
        ],
    );
  }

  /** Per component of the file, what its template uses, and whether it does so from the start. */
  usedBy(file: ts.SourceFile): { eager: UsedClass[]; deferred: UsedClass[] }[] {
    return (this.records.get(file) ?? []).flatMap(({ node, traits }) =>
      traits.filter(isComponent).map(({ resolution }) => {
        const remote = this.compilation.scopeRegistry.getRemoteScope(node);
        const deferred = [...(resolution?.deferPerBlockDependencies?.values() ?? [])].flat();
        return {
          eager: remote
            ? [...remote.directives, ...remote.pipes].map((ref) => this.usedClass(ref))
            : (resolution?.declarations ?? []).flatMap(({ ref, type }) =>
                ref ? this.usedClass(ref, type) : [],
              ),
          deferred: deferred.map((it) => this.usedClass(it.declaration, it.typeReference)),
        };
      }),
    );
  }

  /** Which of the file's classes are remotely scoped, and the scopes that its NgModules set. */
  remoteScopingOf(file: ts.SourceFile): unknown {
    const { scopeRegistry, refEmitter } = this.compilation;
    const own = (this.records.get(file) ?? []).map(
      ({ node }) => !!scopeRegistry.getRemoteScope(node),
    );
    const declared = this.declarationsIn(file).flatMap((component) => {
      const scope = scopeRegistry.getRemoteScope(component.node);
      const emit = (refs: Ref[]): unknown[] =>
        refs.map((ref) => refEmitter.emit(ref, file).expression);
      return scope ? [[[component], scope.directives, scope.pipes].map(emit)] : [];
    });
    return [own, declared];
  }

  /** What Angular compiles the file's classes from: their own metadata, and that with their scopes. */
  compileInputsOf(file: ts.SourceFile): { metadata: unknown; scope: unknown } {
    const traits = this.traitsIn(file);
    const resolutions = traits.map(({ resolution }) => ({
      ...resolution,
      // Keyed by the parsed blocks, which follow from the template's text.
      deferPerBlockDependencies: [...(resolution?.deferPerBlockDependencies?.values() ?? [])],
    }));
    return {
      metadata: traits.map(({ handler, analysis }) => [handler.name, analysis]),
      scope: [resolutions, this.compilation.traitCompiler.exportStatements.get(file.fileName)],
    };
  }

  /** How to read the objects that {@link compileInputsOf} leads to. */
  fieldsOf(value: object): [string, unknown][] {
    // A `Reference`: how it is written in this file is in the expression beside it.
    if ('bestGuessOwningModule' in value) return [['declaration', (value as unknown as Ref).node]];
    return Object.entries(value).filter(([name]) => !this.ignored.has(name));
  }

  /** The files that Angular read to evaluate this one's decorators. Only a reason uses them. */
  evaluatedFor(file: ts.SourceFile): Iterable<string> {
    return this.compiler.incrementalCompilation.depGraph?.nodes?.get(file)?.dependsOn ?? [];
  }

  /** Generates type-check code for these files alone, but for all of them in one program. */
  limitTemplateChecksTo(files: ReadonlySet<ts.SourceFile>): void {
    const { traitCompiler } = this.compilation;
    const typeCheck = traitCompiler.typeCheck.bind(traitCompiler);
    traitCompiler.typeCheck = (file, context) => {
      if (files.has(file)) typeCheck(file, context);
    };
  }

  /** Those that the file's classes cause, in whichever file they point to. */
  metadataDiagnostics(file: ts.SourceFile): ts.Diagnostic[] {
    const diagnostics = (this.records.get(file) ?? []).flatMap(diagnosticsOfClass);
    return this.compiler.addMessageTextDetails(diagnostics);
  }

  templateDiagnostics(file: ts.SourceFile): ts.Diagnostic[] {
    const diagnostics = this.compiler.getTemplateDiagnosticsForFile(file, OptimizeFor.WholeProgram);
    return this.compiler.addMessageTextDetails(diagnostics);
  }

  extendedDiagnostics(file: ts.SourceFile): ts.Diagnostic[] {
    return this.compiler.addMessageTextDetails(this.compiler.runAdditionalChecks(file));
  }

  private traitsIn(file: ts.SourceFile): Trait[] {
    return (this.records.get(file) ?? []).flatMap(({ traits }) => traits);
  }

  private declarationsIn(file: ts.SourceFile): Ref[] {
    const modules = this.traitsIn(file).filter(isNgModule);
    return modules.flatMap(({ analysis }) => analysis?.declarations ?? []);
  }

  private usedClass({ node }: Ref, type?: Dependency['type']): UsedClass {
    const meta = this.metadata.get(node) ?? this.compiler.getMeta(node);
    expectShape(meta, 'metadata of a used class');
    this.metadata.set(node, meta);
    const imported = type?.value && `${type.value.name} from ${type.value.moduleName}`;
    return {
      node,
      matches: meta.selector ?? meta.name,
      inputs: meta.inputs?.propertyNames ?? [],
      outputs: meta.outputs?.propertyNames ?? [],
      exportAs: meta.exportAs ?? [],
      importedAs: imported ?? (type?.node && ts.isIdentifier(type.node) ? type.node.text : ''),
    };
  }
}

const isComponent = ({ handler }: Trait): boolean => handler.name === 'ComponentDecoratorHandler';
const isNgModule = ({ handler }: Trait): boolean => handler.name === 'NgModuleDecoratorHandler';

const diagnosticsOfClass = ({ metaDiagnostics, traits }: ClassRecord): ts.Diagnostic[] => [
  ...(metaDiagnostics ?? []),
  ...traits.flatMap((trait) => [
    ...(trait.analysisDiagnostics ?? []),
    ...(trait.resolveDiagnostics ?? []),
  ]),
];

function expectRecordShape({ node, traits }: ClassRecord): void {
  expectShape(node && Array.isArray(traits), 'class record');
  for (const trait of traits) {
    const { handler, analysis, resolution } = trait;
    const known = /^(Component|Directive|Pipe|Injectable|Service|NgModule)DecoratorHandler$/;
    expectShape(known.test(handler?.name), `handler ${handler?.name}`);
    expectShape('analysis' in trait && 'resolution' in trait, 'trait');
    if (analysis && isNgModule(trait)) expectShape(analysis.declarations, 'NgModule analysis');
    if (analysis && isComponent(trait)) {
      expectShape(analysis.template?.ngContentSelectors, 'component analysis');
    }
    if (resolution && isComponent(trait)) {
      const { declarations, deferPerBlockDependencies: deferred } = resolution;
      expectShape(Array.isArray(declarations) && deferred instanceof Map, 'component resolution');
    }
  }
}
