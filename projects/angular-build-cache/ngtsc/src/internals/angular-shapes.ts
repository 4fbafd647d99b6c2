import type { OptimizeFor } from '@angular/compiler-cli';
import type ts from 'typescript';
import { expectShape } from './shape';

// The parts of ngtsc's private classes that are used, under their names there.

export interface OwningModule {
  readonly specifier: string;
  /** The file that it is resolved from. */
  readonly resolutionContext: string;
}

/** Angular's handle on a declaration. */
export interface Ref {
  readonly node: ts.NamedDeclaration;
  readonly bestGuessOwningModule?: OwningModule | null;
  /** Where the evaluator met it. */
  readonly identifiers?: ts.Identifier[];
}

export interface Dependency {
  readonly ref?: Ref;
  readonly type: { node?: ts.Node; value?: { moduleName: string; name: string } };
}

export interface InputOrOutput {
  readonly classPropertyName: string;
  readonly bindingPropertyName: string;
  readonly required?: boolean;
  readonly transform?: { type: Ref } | null;
}

type Bindings = Iterable<InputOrOutput> & { readonly propertyNames: string[] };

/** What a directive, a pipe or an NgModule registers about itself. */
export interface Meta {
  readonly name?: string;
  readonly selector?: string;
  readonly isComponent?: boolean;
  readonly isStandalone?: boolean;
  readonly isPoisoned?: boolean;
  readonly mayDeclareProviders?: boolean;
  readonly schemas?: unknown;
  readonly isGeneric?: boolean;
  readonly inputs?: Bindings;
  readonly outputs?: Bindings;
  readonly exportAs?: string[] | null;
  readonly baseClass?: Ref | 'dynamic' | null;
  readonly hostDirectives?: { directive: Ref }[] | null;
  readonly declarations?: Ref[];
  readonly imports?: Ref[] | null;
  readonly deferredImports?: Ref[] | null;
  readonly exports?: Ref[];
}

export interface ComponentAnalysis {
  readonly isPoisoned: boolean;
  readonly inlineStyles: string[] | null;
  readonly meta: { styles: string[]; host: { listeners: object } };
  readonly classMetadata: { decorators: { node: ts.Node } } | null;
  readonly template: {
    content: string;
    nodes: object[];
    ngContentSelectors: string[];
    preserveWhitespaces?: boolean;
    styles: string[];
    declaration: { isInline: boolean; resolvedTemplateUrl: string };
  };
}

export interface Trait {
  readonly handler: { name: string };
  state: number;
  readonly analysis?: (Partial<ComponentAnalysis> & { declarations?: Ref[] }) | null;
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

export interface ClassRecord {
  readonly node: ts.ClassDeclaration;
  readonly traits: Trait[];
  readonly metaDiagnostics: ts.Diagnostic[] | null;
}

export interface Scope {
  readonly ngModule?: ts.ClassDeclaration;
  readonly isPoisoned?: boolean;
  readonly compilation?: { isPoisoned: boolean };
  readonly schemas: unknown;
}

export interface ComponentHandler {
  readonly name: string;
  readonly resourceLoader: object;
  readonly preanalyzeTemplateCache: Map<ts.Node, object>;
  readonly scopeReader: { getScopeForComponent(node: ts.Node): Scope | null };
  readonly injectableRegistry: { getInjectableMeta(node: ts.Node): { ctorDeps: unknown } | null };
  readonly typeCheckScopeRegistry: { getTypeCheckScope(ref: Ref): unknown };
  readonly cycleAnalyzer: {
    wouldCreateCycle(from: ts.SourceFile, to: ts.SourceFile): object | null;
    recordSyntheticImport(from: ts.SourceFile, to: ts.SourceFile): void;
  };
  analyze(node: ts.ClassDeclaration, decorator?: unknown): unknown;
  preanalyze(node: ts.ClassDeclaration, decorator: unknown): Promise<void> | undefined;
}

export interface Compilation {
  readonly traitCompiler: {
    readonly handlers: { name: string }[];
    readonly fileToClasses: Map<ts.SourceFile, Set<ts.Node>>;
    readonly classes: Map<ts.Node, ClassRecord>;
    readonly diagnostics: ts.Diagnostic[];
    readonly exportStatements: Map<string, unknown>;
    analyzeSync(file: ts.SourceFile): void;
    resolve(): void;
  };
  readonly scopeRegistry: {
    readonly localReader: Record<
      'getDirectiveMetadata' | 'getPipeMetadata' | 'getNgModuleMetadata',
      (ref: Ref) => Meta | null
    >;
    readonly dependencyScopeReader: {
      resolve(ref: Ref): { exported: { dependencies: { ref: Ref }[] } } | null;
    };
    getRemoteScope(node: ts.Node): { directives: Ref[]; pipes: Ref[] } | null;
    getScopeForComponent(node: ts.Node): unknown;
    getDuplicateDeclarations(node: ts.Node): unknown;
    assertCollecting(): void;
  };
  readonly refEmitter: {
    emit(ref: Ref, context: ts.SourceFile, flags?: number): { expression?: unknown };
  };
  readonly reflector: {
    getDeclarationOfIdentifier(
      name: ts.Identifier,
    ): { node: ts.NamedDeclaration; viaModule: unknown } | null;
  };
}

export interface NgCompiler {
  readonly adapter: object;
  readonly moduleResolver: { resolveModule(specifier: string, from: string): ts.SourceFile | null };
  readonly programDriver: object;
  readonly incrementalStrategy: object;
  readonly perfRecorder: object;
  ensureAnalyzed(): Compilation;
  getTemplateDiagnosticsForFile(file: ts.SourceFile, optimizeFor: OptimizeFor): ts.Diagnostic[];
  runAdditionalChecks(file: ts.SourceFile): ts.Diagnostic[];
  addMessageTextDetails(diagnostics: ts.Diagnostic[]): ts.Diagnostic[];
  getMeta(node: ts.Node): Meta | null;
  emitHmrUpdateModule(node: ts.Node): string | null;
  prepareEmit(): { transformers: ts.CustomTransformers };
}

/** Where Angular puts the code that checks a module's templates. */
export const typeCheckPathOf = (path: string): string => path.replace(/\.tsx?$/, '.ngtypecheck.ts');

/** By a method, as a user's input or attribute could have the name of any field. */
export const isRef = (value: object): value is Ref =>
  typeof (value as { getIdentityIn?: unknown }).getIdentityIn === 'function';

export const isComponent = ({ handler }: Pick<Trait, 'handler'>): boolean =>
  handler.name === 'ComponentDecoratorHandler';
export const isNgModule = ({ handler }: Trait): boolean =>
  handler.name === 'NgModuleDecoratorHandler';

export const diagnosticsOfClass = ({ metaDiagnostics, traits }: ClassRecord): ts.Diagnostic[] => [
  ...(metaDiagnostics ?? []),
  ...traits.flatMap((trait) => [
    ...(trait.analysisDiagnostics ?? []),
    ...(trait.resolveDiagnostics ?? []),
  ]),
];

export function recordsIn({ traitCompiler }: Compilation, file: ts.SourceFile): ClassRecord[] {
  const { fileToClasses, classes } = traitCompiler;
  expectShape(fileToClasses instanceof Map && classes instanceof Map, 'analysed records');
  const records = [...(fileToClasses.get(file) ?? [])].map((node) => classes.get(node)!);
  records.forEach(expectRecordShape);
  return records;
}

function expectRecordShape({ node, traits }: ClassRecord): void {
  expectShape(node && Array.isArray(traits), 'class record');
  for (const trait of traits) {
    const { handler, analysis, resolution } = trait;
    const known = /^(Component|Directive|Pipe|Injectable|Service|NgModule)DecoratorHandler$/;
    expectShape(known.test(handler?.name), `handler ${handler?.name}`);
    expectShape(
      'analysis' in trait && 'resolution' in trait && 'resolveDiagnostics' in trait,
      'trait',
    );
    if (analysis && isNgModule(trait)) expectShape(analysis.declarations, 'NgModule analysis');
    if (analysis && isComponent(trait)) {
      expectShape(
        analysis.template?.ngContentSelectors && analysis.meta?.styles,
        'component analysis',
      );
    }
    if (resolution && isComponent(trait)) {
      const { declarations, deferPerBlockDependencies: deferred } = resolution;
      expectShape(Array.isArray(declarations) && deferred instanceof Map, 'component resolution');
    }
  }
}

/** Angular throws some errors in users' code, and reports them only where it catches them itself. */
export const isThrownDiagnostic = (error: unknown): boolean =>
  error instanceof Error && '_isFatalDiagnosticError' in error;
