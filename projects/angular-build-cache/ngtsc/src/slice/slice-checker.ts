import {
  type Check,
  type Dependency,
  isLibrarySubject,
  Recorder,
  type Stage,
  STANDARD_LIBRARY,
  subjectOf,
  type Tracked,
} from 'angular-build-cache/internal';
import { dirname } from 'pathe';
import type ts from 'typescript';
import { filesQuotedBy, isError, isReported, toRecorded } from '../diagnostics';
import { hasErrorsOnlyOnEmit } from '../internals/typescript';
import { countUnknownNames, dependsOnOrder, masksErrors } from './check-order';
import type { SliceCompiler } from './slice-compiler';
import type { SliceProgram } from './slice-program';

/** Gets the diagnostics of some modules, and records what only the check shows that they depend on. */
export class SliceChecker {
  private readonly slice: SliceProgram;
  private readonly external: ReadonlySet<string>;
  /** The modules whose check met an error that is reported only once. */
  private readonly masking = new Set<string>();

  constructor(private readonly compiler: SliceCompiler) {
    this.slice = compiler.slice;
    this.external = new Set(this.slice.layout.external);
  }

  /** For a file whose types were checked ahead, and which is in no slice. */
  recordMasks(path: string): void {
    if (masksErrors(this.slice.allTypeDiagnostics(path))) this.masking.add(path);
  }

  check(path: string, isVouched: boolean): Tracked<Check> {
    const { slice } = this;
    const { angular, codegen, emitter } = this.compiler;
    const { root, files, hash } = slice.workspace;
    const recorder = new Recorder(files);
    const types = isVouched ? [] : slice.typeDiagnostics(path);
    if (path === STANDARD_LIBRARY) {
      const diagnostics = this.toRecorded({ types }, path, recorder);
      if (types.length > 0) recorder.dependOn('program');
      return {
        value: { diagnostics, codegenHash: '', orderMatters: false, masks: 'no', unknownNames: 0 },
        dependencies: recorder.dependenciesFrom(root),
      };
    }

    const file = slice.fileAt(path);
    const isEmitted = !file.isDeclarationFile && emitter.emits(file, this.external.has(path));
    const findings = isEmitted ? codegen.of(file) : undefined;
    const byStage = {
      types,
      ...(!file.isDeclarationFile && {
        metadata: angular.metadataDiagnostics(file),
        templates: isVouched ? [] : angular.templateDiagnostics(file),
        extended: isVouched ? [] : angular.extendedDiagnostics(file),
        declarations: findings ? slice.declarationFileOf(file).errors : [],
      }),
    };
    const found = isVouched ? [] : slice.allTypeDiagnostics(path);
    if (masksErrors([...found, ...(byStage.templates ?? [])])) this.masking.add(path);
    const diagnostics = this.toRecorded(byStage, path, recorder);
    for (const copied of findings?.copiedFrom ?? []) this.recordText(copied, recorder);
    this.recordImportsOfTemplateCheck(file, recorder);
    if (findings) recorder.include(findings.recorder);

    const masks = !masksErrors(found)
      ? 'no'
      : file.text.includes('@ts-expect-error')
        ? 'expectedly'
        : 'yes';
    const orderMatters = !isVouched && dependsOnOrder(slice, file, types);
    // The words of an error come from far more than signatures: suggestions, places, other errors.
    const hasErrors = Object.values(byStage).some((found) => found.some(isError));
    // In another order, an error of a cycle of NgModules would go to another of them.
    const isModuleOfBrokenScope = angular.analysis.isWhole && angular.hasNgModule(file);
    if (hasErrors || orderMatters || isModuleOfBrokenScope || angular.analysis.askedAhead.has(file))
      recorder.dependOn('program');
    // A build that emits has these errors, so it must not take this check for its own.
    if (!isVouched && slice.options.noEmit && hasErrorsOnlyOnEmit(slice.checker, file))
      recorder.dependOn('program');
    if (findings?.namesForeignTypes) recorder.dependOn('exports');
    const inputs = findings && JSON.stringify(findings.inputs);
    return {
      value: {
        diagnostics,
        codegen: inputs,
        codegenHash: inputs ? hash(inputs) : '',
        orderMatters,
        masks,
        unknownNames: countUnknownNames(found),
        ...(findings?.workers.length && { workers: findings.workers }),
      },
      dependencies: recorder.dependenciesFrom(dirname(path)),
    };
  }

  /** Comes last: a module without errors may owe that to another one that got them. */
  withMasks(results: readonly Tracked<Check>[]): Tracked<Check>[] {
    const masks = [...this.masking].map((path): Dependency => [
      'module',
      this.slice.nameOf(path),
      '',
    ]);
    return results.map((it) => ({ ...it, dependencies: [...it.dependencies, ...masks] }));
  }

  private toRecorded(
    byStage: Partial<Record<Stage, readonly ts.Diagnostic[]>>,
    path: string,
    recorder: Recorder,
  ): Check['diagnostics'] {
    return (Object.entries(byStage) as [Stage, ts.Diagnostic[]][]).flatMap(([stage, diagnostics]) =>
      diagnostics.filter(isReported).map((diagnostic) => {
        // An edit that leaves another file's signatures alone still moves the lines quoted from it.
        for (const quoted of filesQuotedBy(diagnostic))
          if (quoted !== path) recorder.hashOf(quoted);
        return { ...toRecorded(diagnostic, this.slice.workspace), stage };
      }),
    );
  }

  /** The text of a package counts in full for those that import it. */
  private recordText(path: string, recorder: Recorder): void {
    if (!isLibrarySubject(subjectOf(this.slice.workspace.root, path))) recorder.hashOf(path);
  }

  /** Type-check code may import a package that the module does not, such as `@angular/animations`. */
  private recordImportsOfTemplateCheck(file: ts.SourceFile, recorder: Recorder): void {
    const { slice } = this;
    const code = slice.generated.get(file.fileName.replace(/\.tsx?$/, '.ngtypecheck.ts'));
    if (!code) return;
    const own = new Set(slice.importsOf(file).map(({ name }) => name));
    for (const { name } of slice.importsOf(code))
      if (!own.has(name)) recorder.dependOn('import', name);
  }
}
