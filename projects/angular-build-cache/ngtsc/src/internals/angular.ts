import { OptimizeFor } from '@angular/compiler-cli';
import type { DecoratedClass } from 'angular-build-cache/internal';
import type ts from 'typescript';
import { createNgCompiler, type ProgramSource } from './angular-compiler';
import {
  type ClassRecord,
  type Compilation,
  diagnosticsOfClass,
  isComponent,
  isNgModule,
  type NgCompiler,
  recordsIn,
  type Ref,
  typeCheckPathOf,
} from './angular-shapes';
import { boundNamesIn } from './bound-names';
import { CompileInputs } from './compile-inputs';
import { type ClassContext, describeClass } from './decorated-class';
import { LibraryModules, type LibrarySource } from './library-modules';
import { type AddedImports, OnDemandAnalysis } from './on-demand-analysis';
import { precede } from './shape';
import { watchMatches } from './template-matches';

export interface AngularSource extends Omit<ProgramSource, 'currentFiles'>, LibrarySource {
  readonly options: ts.CompilerOptions;
  fileAt(path: string): ts.SourceFile;
  /** Its place in the program's order. */
  positionOf(file: ts.SourceFile): number;
}

/** One run of Angular's compiler, which answers for some files of a program. */
export class NgInternals {
  readonly compilation: Compilation;
  readonly analysis: OnDemandAnalysis;
  readonly libraries: LibraryModules;
  readonly inputs: CompileInputs;
  readonly compiler: NgCompiler;
  private readonly matchesOf: ReturnType<typeof watchMatches>;
  /** By the path of the file that they are written into. */
  private readonly owned = new Map<string, Set<Ref>>();
  private currentFiles: readonly ts.SourceFile[] = [];

  constructor(
    private readonly source: AngularSource,
    host: ts.CompilerHost,
    isWhole: boolean,
  ) {
    const { program, options } = source;
    this.compiler = createNgCompiler(
      {
        program,
        currentFiles: () => this.currentFiles,
        withTypeChecks: (texts) => source.withTypeChecks(texts),
      },
      options,
      host,
    );
    // It has no files as yet.
    this.compilation = this.compiler.ensureAnalyzed();
    precede(this.compilation.refEmitter, ['emit'], (ref: Ref, { fileName }: ts.SourceFile) => {
      if (ref.bestGuessOwningModule)
        this.owned.set(fileName, (this.owned.get(fileName) ?? new Set()).add(ref));
    });
    this.analysis = new OnDemandAnalysis(this.compilation, source, isWhole);
    this.matchesOf = watchMatches(this.analysis.components);
    this.libraries = new LibraryModules(this.compiler, this.compilation, source);
    this.inputs = new CompileInputs(
      this.compiler,
      this.compilation,
      options['compilationMode'] === 'partial',
    );
  }

  classesIn(file: ts.SourceFile, context: ClassContext): DecoratedClass[] {
    return this.recordsIn(file).map((it) =>
      describeClass(it, this.compilation, this.analysis.components, context),
    );
  }

  /** Per class, what decides how its template and host are checked, besides the classes that match. */
  scopesIn(file: ts.SourceFile): unknown[] {
    return this.recordsIn(file).map(({ node }) => {
      const scope = this.analysis.components.scopeReader.getScopeForComponent(node);
      return scope && [scope.isPoisoned, scope.compilation?.isPoisoned, scope.schemas];
    });
  }

  /** Per component, the classes that match in its template, if that is known for each. */
  matchesIn(file: ts.SourceFile): ts.Node[][] | undefined {
    const components = this.recordsIn(file).filter(({ traits }) => traits.some(isComponent));
    const all = components.map(({ node }) => this.matchesOf(node));
    return all.every((it) => it !== undefined) ? all : undefined;
  }

  hasNgModule(file: ts.SourceFile): boolean {
    return this.recordsIn(file).some(({ traits }) => traits.some(isNgModule));
  }

  templatesIn(file: ts.SourceFile): string[] {
    return this.recordsIn(file).flatMap(({ traits }) =>
      traits.flatMap(({ analysis }) => analysis?.template?.content ?? []),
    );
  }

  boundNamesIn(file: ts.SourceFile): string[] | undefined {
    // Partial output lists all inputs and outputs of what a template uses.
    if (this.source.options['compilationMode'] === 'partial') return undefined;
    const traits = this.recordsIn(file).flatMap(({ traits }) => traits);
    return boundNamesIn(
      traits.flatMap(({ analysis }) => analysis?.template?.nodes ?? []),
      traits.flatMap(({ analysis }) => Object.keys(analysis?.meta?.host?.listeners ?? {})),
    );
  }

  /** What Angular has so far looked for among the exports of a module, to import it into the file or its check. */
  ownedImportsOf({ fileName }: ts.SourceFile): Ref[] {
    return [fileName, typeCheckPathOf(fileName)].flatMap((path) => [
      ...(this.owned.get(path) ?? []),
    ]);
  }

  /** Per class, the imports that Angular adds for what its template uses. */
  importsIn(file: ts.SourceFile): AddedImports[] {
    return this.recordsIn(file).map(({ node }) => this.analysis.importsOf(node));
  }

  /** Comes once, before the first diagnostics of a template: their code is all made at one go. */
  prepareTemplateChecks(files: readonly ts.SourceFile[]): void {
    this.currentFiles = files;
    const { scopeReader, typeCheckScopeRegistry } = this.analysis.components;
    const classes = files.flatMap((file) => this.recordsIn(file));
    for (const module of new Set(
      classes.map(({ node }) => scopeReader.getScopeForComponent(node)?.ngModule),
    )) {
      // Angular keeps the host of the first class that it checks in an NgModule for all the others.
      const first = module && this.firstCheckedIn(module);
      if (first) typeCheckScopeRegistry.getTypeCheckScope(first);
    }
  }

  /** Those that the file's classes cause, in whichever file they point to. */
  metadataDiagnostics(file: ts.SourceFile): ts.Diagnostic[] {
    return this.compiler.addMessageTextDetails(this.recordsIn(file).flatMap(diagnosticsOfClass));
  }

  templateDiagnostics(file: ts.SourceFile): ts.Diagnostic[] {
    return this.compiler.addMessageTextDetails(
      this.compiler.getTemplateDiagnosticsForFile(file, OptimizeFor.WholeProgram),
    );
  }

  extendedDiagnostics(file: ts.SourceFile): ts.Diagnostic[] {
    return this.compiler.addMessageTextDetails(this.compiler.runAdditionalChecks(file));
  }

  transformers(): ts.CustomTransformers {
    return this.compiler.prepareEmit().transformers;
  }

  hotUpdateOf(component: ts.ClassDeclaration): string | null {
    return this.compiler.emitHmrUpdateModule(component);
  }

  private firstCheckedIn(module: ts.ClassDeclaration): Ref | undefined {
    const { localReader } = this.compilation.scopeRegistry;
    const checksHosts = this.source.options['typeCheckHostBindings'] !== false;
    const placeOf = ({ node }: Ref): number => this.source.positionOf(node.getSourceFile());
    return [...(localReader.getNgModuleMetadata({ node: module })?.declarations ?? [])]
      .sort((a, b) => placeOf(a) - placeOf(b) || a.node.pos - b.node.pos)
      .find((ref) => {
        const meta = localReader.getDirectiveMetadata(ref);
        return meta && (meta.isComponent || checksHosts);
      });
  }

  private recordsIn(file: ts.SourceFile): ClassRecord[] {
    return recordsIn(this.compilation, file);
  }
}
