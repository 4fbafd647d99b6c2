import { NgtscProgram } from '@angular/compiler-cli';
import {
  type Analysis,
  CannotSlice,
  type Check,
  type Emit,
  ProbeRecorder,
  relativePath,
  type Slice,
  type Stage,
  STANDARD_LIBRARY,
} from 'angular-build-cache/internal';
import { dirname, join } from 'pathe';
import ts from 'typescript';
import { filesQuotedBy, isReported, toBuildDiagnostic, withPortablePaths } from './diagnostics';
import { FactFinder } from './facts';
import { NgInternals } from './internals';
import { Resources } from './resources';
import type { Workspace } from './workspace';

/** An empty root file that makes TypeScript infer the whole program's source root for a slice. */
const ANCHOR = '__source-root__.ts';

/** An Angular program over a slice, analysed and ready to answer for any of its modules. */
export class SliceProgram {
  private readonly program: NgtscProgram;
  private readonly angular: NgInternals;
  private readonly facts: FactFinder;
  private readonly resources: Resources;
  private readonly analysed: ReadonlySet<string>;
  private transformers: ts.CustomTransformers | undefined;

  constructor(
    private readonly workspace: Workspace,
    slice: Slice,
  ) {
    const { options } = workspace.config;
    this.analysed = new Set(slice.analysed);
    this.resources = new Resources(workspace.files, workspace.toolchain);
    const host = this.resources.attachTo(workspace.createHost());
    const rootFiles = [...slice.entries];
    if (slice.sourceRoot !== undefined) {
      const anchor = join(workspace.root, slice.sourceRoot, ANCHOR);
      const { getSourceFile } = host;
      host.getSourceFile = (path, how) =>
        path === anchor ? ts.createSourceFile(path, '', how, true) : getSourceFile(path, how);
      rootFiles.push(anchor);
    }
    this.program = new NgtscProgram(
      rootFiles,
      {
        ...options,
        // These two judge the whole program, which the planner has done before it asks for output.
        noEmitOnError: false,
        ...(options.composite && { composite: false, declaration: true }),
      },
      host,
    );
    if (this.program.getNgOptionDiagnostics().length > 0) {
      throw new CannotSlice('Angular objects to its options');
    }
    this.angular = new NgInternals(
      this.program,
      this.analysed,
      options['compilationMode'] === 'partial',
    );
    this.facts = new FactFinder(workspace, this.program.getTsProgram(), this.angular);
  }

  /** A slice holds all that its files need, so it can stand in for any that it contains. */
  covers(slice: Slice): boolean {
    const program = this.program.getTsProgram();
    return (
      slice.analysed.every((path) => this.analysed.has(path)) &&
      slice.entries.every((path) => program.getSourceFile(path))
    );
  }

  analyse(path: string): Analysis {
    const { hash } = this.workspace;
    const file = this.fileAt(path);
    const directory = dirname(path);
    const probes = this.resources.askedFor(path).probesFrom(directory);
    const declared = this.angular.declaredBy(file).map((node) => node.getSourceFile().fileName);
    return {
      probes,
      // Without the places where a resource was not, which depend on how deep the checkout lies.
      resources: hash(JSON.stringify(probes.filter(([, , answer]) => answer !== ''))),
      declares: [...new Set(declared)].map((other) => relativePath(directory, other)),
      offers: hash(JSON.stringify(this.angular.offersOf(file))),
    };
  }

  usage(path: string): string {
    const used = this.angular.usedBy(this.fileAt(path));
    const names = used.map(({ eager }) =>
      eager.map((use) => this.facts.toUse(use)).map(({ file, name }) => [file, name]),
    );
    return this.workspace.hash(JSON.stringify(names));
  }

  /** Comes once, before the first `check`. */
  prepareChecks(paths: readonly string[]): void {
    const files = paths
      .filter((path) => path !== STANDARD_LIBRARY)
      .map((path) => this.fileAt(path));
    this.angular.limitTemplateChecksTo(new Set(files));
  }

  check(path: string): Check {
    const recorder = new ProbeRecorder(this.workspace.files);
    if (path === STANDARD_LIBRARY) {
      const program = this.program.getTsProgram();
      const library = program
        .getSourceFiles()
        .filter((it) => program.isSourceFileDefaultLibrary(it));
      const types = library.flatMap((file) => this.program.getTsSemanticDiagnostics(file));
      const diagnostics = this.toRecorded({ types }, path, recorder);
      return { probes: recorder.probesFrom(this.workspace.root), diagnostics, facts: '' };
    }

    const file = this.fileAt(path);
    const types = this.program.getTsSemanticDiagnostics(file);
    // TypeScript reports such an error with the first file that meets it, and never again.
    if (types.some((diagnostic) => !diagnostic.file)) {
      throw new CannotSlice('it has an error that belongs to no file');
    }
    const findings = file.isDeclarationFile ? undefined : this.facts.of(file);
    const byStage = findings && {
      metadata: [...this.resources.errorsOf(path), ...this.angular.metadataDiagnostics(file)],
      templates: this.angular.templateDiagnostics(file),
      extended: this.angular.extendedDiagnostics(file),
      declarations: findings.declarationErrors,
    };
    const diagnostics = this.toRecorded({ types, ...byStage }, path, recorder);
    if (findings) this.noteImportsOfTemplateCheck(file, recorder);
    return {
      probes: recorder.probesFrom(dirname(path)),
      diagnostics,
      facts: findings ? this.workspace.hash(JSON.stringify(findings.facts)) : '',
    };
  }

  /** Comes once, before the first `emit`. */
  prepareEmit(paths: readonly string[]): void {
    for (const path of paths) this.facts.of(this.fileAt(path));
    this.transformers = this.program.compiler.prepareEmit().transformers;
  }

  emit(path: string): Emit {
    const file = this.fileAt(path);
    const files: [string, string][] = [];
    const write = collectInto(files, this.workspace.root);
    const result = this.program
      .getTsProgram()
      .emit(file, write, undefined, false, this.transformers);
    if (result.diagnostics.length > 0)
      throw new CannotSlice('it has errors that show only on emit');
    return { files, facts: this.facts.of(file).facts, sources: this.facts.sourcesOf(file) };
  }

  private fileAt(path: string): ts.SourceFile {
    const file = this.program.getTsProgram().getSourceFile(path);
    if (file) return file;
    throw new CannotSlice(`its slice lacks ${relativePath(this.workspace.root, path)}`);
  }

  private toRecorded(
    byStage: Partial<Record<Stage, readonly ts.Diagnostic[]>>,
    path: string,
    recorder: ProbeRecorder,
  ): Check['diagnostics'] {
    const { root, files } = this.workspace;
    const isFile = (candidate: string): boolean => files.kindOf(candidate) === 'file';
    return (Object.entries(byStage) as [Stage, ts.Diagnostic[]][]).flatMap(([stage, diagnostics]) =>
      diagnostics.filter(isReported).map((diagnostic) => {
        // An edit that leaves another file's surface alone still moves the lines quoted from it.
        for (const quoted of filesQuotedBy(diagnostic))
          if (quoted !== path) recorder.hashOf(quoted);
        return { ...withPortablePaths(toBuildDiagnostic(diagnostic, root), root, isFile), stage };
      }),
    );
  }

  /** Type-check code may import a package that the module does not, such as `@angular/animations`. */
  private noteImportsOfTemplateCheck(file: ts.SourceFile, recorder: ProbeRecorder): void {
    const shimPath = file.fileName.replace(/\.tsx?$/, '.ngtypecheck.ts');
    const shim = this.program.getReuseTsProgram().getSourceFile(shimPath);
    const own = new Set(importedNames(file));
    const directory = dirname(file.fileName);
    for (const name of new Set(shim ? importedNames(shim) : [])) {
      if (name.startsWith('.') || own.has(name)) continue;
      const { probes, targets } = this.workspace.resolver.resolve({
        kind: 'import',
        name,
        directory,
      });
      recorder.repeat(probes, directory);
      for (const target of targets) recorder.hashOf(join(directory, target.path));
    }
  }
}

function importedNames(file: ts.SourceFile): string[] {
  return file.statements
    .filter(ts.isImportDeclaration)
    .map(({ moduleSpecifier }) => (moduleSpecifier as ts.StringLiteral).text);
}

export function collectInto(files: [string, string][], root: string): ts.WriteFileCallback {
  return (path, text, byteOrderMark) =>
    void files.push([relativePath(root, path), byteOrderMark ? `\uFEFF${text}` : text]);
}
