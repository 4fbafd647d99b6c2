import {
  type Address,
  CannotSlice,
  type Owner,
  relativePath,
  type Slice,
  STANDARD_LIBRARY,
} from 'angular-build-cache/internal';
import { join } from 'pathe';
import ts from 'typescript';
import type { OwningModule } from '../internals/angular-shapes';
import { createLazyProgram } from '../internals/lazy-program';
import { programInternals, unfilteredDiagnostics } from '../internals/typescript';
import { declarationsOf, targetOf, topLevelNameOf } from '../syntax';
import type { Workspace } from '../workspace';
import { Observer } from './observer';

interface DeclarationFile {
  readonly syntax: ts.SourceFile;
  /** `ngc` finds these only as it emits. */
  readonly errors: readonly ts.Diagnostic[];
}

/** The TypeScript program of one build, with one checker for all its steps. */
export class SliceProgram {
  readonly options: ts.CompilerOptions;
  readonly program: ts.Program;
  readonly observer: Observer;
  /** Angular's type-check code by path, once it is made. */
  readonly generated = new Map<string, ts.SourceFile>();
  /** The checker asked what only a program with all its files can tell, as it does to word some errors. */
  lacksFiles = false;
  private readonly declarationFiles = new Map<ts.SourceFile, DeclarationFile>();
  private readonly isLazy: boolean;
  private readonly positions: Map<string, number>;
  private readonly addedToProgram = new Map<string, ts.SourceFile>();

  constructor(
    readonly workspace: Workspace,
    private readonly rootFiles: readonly string[],
    readonly layout: Slice['program'],
    private readonly wantsAllFiles = false,
  ) {
    const { options } = workspace.config;
    this.observer = new Observer(
      (node) => this.addressOf(node),
      workspace.toolchain.compileFunction,
    );
    this.options = {
      ...options,
      // These two judge the whole program, which the planner has done before it asks for output.
      noEmitOnError: false,
      ...(options.composite && { composite: false, declaration: true }),
    };
    this.positions = new Map(layout.paths.map((path, index) => [path, index]));
    for (const [path, twin] of layout.merged) this.positions.set(path, this.positions.get(twin)!);
    // TypeScript searches all files to name an inferred type, and may sort types by their files.
    const withAllFiles =
      wantsAllFiles || !!(this.options.declaration || options['stableTypeOrdering']);
    this.isLazy = !withAllFiles;
    this.program = this.create(this.addedToProgram, withAllFiles);
    if (layout.sourceRoot !== undefined) {
      const sourceRoot = join(workspace.root, layout.sourceRoot, '/');
      programInternals(this.program).getCommonSourceDirectory = () => sourceRoot;
    }
  }

  get checker(): ts.TypeChecker {
    return this.program.getTypeChecker();
  }

  fileAt(path: string): ts.SourceFile {
    const file = this.program.getSourceFile(path);
    if (file) return file;
    throw new CannotSlice(`its slice lacks ${relativePath(this.workspace.root, path)}`);
  }

  /** TypeScript keeps them, so asking again costs nothing. */
  typeDiagnostics(path: string): readonly ts.Diagnostic[] {
    return this.filesAt(path).flatMap((file) => this.program.getSemanticDiagnostics(file));
  }

  /** One file, or all of the standard library. */
  filesAt(path: string): ts.SourceFile[] {
    const { program } = this;
    if (path !== STANDARD_LIBRARY) return [this.fileAt(path)];
    return program
      .getSourceFiles()
      .filter((it) => program.isSourceFileDefaultLibrary(it) && !this.has(it.fileName));
  }

  /** With those that a comment silences. */
  allTypeDiagnostics(path: string): readonly ts.Diagnostic[] {
    const file = path === STANDARD_LIBRARY ? undefined : this.fileAt(path);
    return file && /@ts-(ignore|expect-error)/.test(file.text)
      ? unfilteredDiagnostics(this.checker, file)
      : this.typeDiagnostics(path);
  }

  /** As TypeScript alone would write it; empty without the option `declaration`. */
  declarationFileOf(file: ts.SourceFile): DeclarationFile {
    // Whoever takes the result has asked all that it took to write it.
    return this.observer.during(`declarations of ${file.fileName}`, () => {
      if (!this.declarationFiles.has(file))
        this.declarationFiles.set(file, this.writeDeclarationFile(file));
      return this.declarationFiles.get(file)!;
    });
  }

  has(path: string): boolean {
    return this.positions.has(path);
  }

  positionOf({ fileName }: ts.SourceFile): number {
    return this.positions.get(fileName) ?? -1;
  }

  /** '' for a file of TypeScript's library. */
  nameOf(path: string): string {
    return this.layout.names[this.positions.get(path) ?? -1] ?? '';
  }

  addressOf(node: ts.Node): Address {
    return [
      this.nameOf(node.getSourceFile().fileName),
      ts.isSourceFile(node) ? '*' : topLevelNameOf(node),
    ];
  }

  fileNamed(name: string): ts.SourceFile | undefined {
    const path = this.layout.paths[this.layout.names.indexOf(name)];
    return path === undefined ? undefined : this.fileAt(path);
  }

  declarationAt([name, declared]: Address): ts.Node | undefined {
    const file = this.fileNamed(name);
    return file && declarationsOf(file).get(declared)?.find(ts.isClassDeclaration);
  }

  ownerOf({ specifier, resolutionContext }: OwningModule): Owner {
    return [
      specifier,
      this.nameOf(
        this.workspace.resolver.import(specifier, resolutionContext)?.resolvedFileName ?? '',
      ),
    ];
  }

  addressesBehind(name: ts.Identifier): Address[] {
    const symbol = this.checker.getSymbolAtLocation(name);
    return (
      (symbol && targetOf(symbol, this.checker).declarations?.map((it) => this.addressOf(it))) ?? []
    );
  }

  specifierOf(name: ts.Identifier): string | undefined {
    const declaration = this.checker.getSymbolAtLocation(name)?.declarations?.[0];
    const text = (
      ts.findAncestor(declaration, ts.isImportDeclaration)?.moduleSpecifier as
        ts.StringLiteral | undefined
    )?.text;
    return text?.startsWith('.') ? undefined : text;
  }

  /** Where it can, the type-check code joins this program, whose types are resolved already. */
  withTypeChecks(texts: ReadonlyMap<string, string>): ts.Program {
    for (const [path, text] of texts)
      this.generated.set(path, ts.createSourceFile(path, text, ts.ScriptTarget.Latest, true));
    const reachesOutside = [...this.generated.values()].some((file) =>
      this.importsOf(file).some(({ path }) => path && !this.has(path)),
    );
    const replacesFiles = [...texts.keys()].some((path) => this.has(path));
    if (!this.isLazy || reachesOutside || replacesFiles) {
      return this.create(
        this.generated,
        reachesOutside || this.wantsAllFiles || !!this.options['stableTypeOrdering'],
      );
    }
    this.generated.forEach((file, path) => this.addedToProgram.set(path, file));
    return this.program;
  }

  /** What a file imports from packages or by path mappings. */
  importsOf(file: ts.SourceFile): { name: string; path: string | undefined }[] {
    return file.statements
      .filter(ts.isImportDeclaration)
      .map(({ moduleSpecifier }) => (moduleSpecifier as ts.StringLiteral).text)
      .filter((name) => !name.startsWith('.'))
      .map((name) => ({
        name,
        path: this.workspace.resolver.import(name, file.fileName)?.resolvedFileName,
      }));
  }

  private writeDeclarationFile(file: ts.SourceFile): DeclarationFile {
    let text = '';
    const write: ts.WriteFileCallback = (path, written) =>
      void (path.endsWith('.map') || (text = written));
    const errors = this.options.declaration
      ? this.program.emit(file, write, undefined, true).diagnostics
      : [];
    return { syntax: ts.createSourceFile('index.ts', text, ts.ScriptTarget.Latest, true), errors };
  }

  private create(generated: ReadonlyMap<string, ts.SourceFile>, withAllFiles: boolean): ts.Program {
    const { createProgram } = this.observer;
    if (!withAllFiles)
      return createLazyProgram(this, createProgram, generated, () => (this.lacksFiles = true));
    const host = this.workspace.createHost();
    const added = [...generated.keys()].filter((path) => !this.has(path));
    return createProgram([...this.rootFiles, ...added], this.options, {
      ...host,
      getSourceFile: (path, how) => generated.get(path) ?? host.getSourceFile(path, how),
    });
  }
}
