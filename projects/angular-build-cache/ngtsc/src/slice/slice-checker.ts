import {
  CannotSlice,
  type Check,
  type Dependency,
  type Observed,
  Recorder,
  type Stage,
  STANDARD_LIBRARY,
  type Tracked,
} from 'angular-build-cache/internal';
import { dirname } from 'pathe';
import type ts from 'typescript';
import { filesQuotedBy, isError, isReported, toRecorded } from '../diagnostics';
import { typeCheckPathOf } from '../internals/angular-shapes';
import { hasErrorsOnlyOnEmit } from '../internals/typescript';
import { isOfAngular } from '../syntax';
import {
  countUnknownNames,
  dependsOnOrder,
  masksErrors,
  mergesTypeOnlyImport,
} from './check-order';
import { hasErrorInMergedDeclaration } from './merged-declarations';
import { hasUnusedPrivateMember } from './private-members';
import type { SliceCompiler } from './slice-compiler';
import type { SliceProgram } from './slice-program';

/** Gets the diagnostics of some modules, and records what only the check shows that they depend on. */
export class SliceChecker {
  private readonly slice: SliceProgram;
  private readonly external: ReadonlySet<string>;
  /** The modules whose check met an error that is reported only once. */
  private readonly masking = new Set<string>();

  constructor(
    private readonly compiler: SliceCompiler,
    private readonly settled: ReadonlySet<string>,
  ) {
    this.slice = compiler.slice;
    this.external = new Set(this.slice.layout.external);
  }

  /** For a file whose types were checked ahead, and which is in no slice. */
  recordMasks(path: string): void {
    if (masksErrors(this.slice.allTypeDiagnostics(path))) this.masking.add(path);
  }

  check(path: string, isVouched: boolean): Observed<Check> {
    const { observer } = this.slice;
    const { value, dependencies } = observer.during(path, () => this.diagnose(path, isVouched));
    const files = this.slice.filesAt(path).map(({ fileName }) => fileName);
    const asked = observer.askedIn([path, ...files, typeCheckPathOf(path)], this.settled);
    if (!asked?.restsOnUnionOrder) return { value, dependencies, members: asked?.members };
    return {
      value: { ...value, orderMatters: true },
      dependencies: [...dependencies, ['program', '', '']],
    };
  }

  /** Comes last: a module without errors may owe that to another one that got them. */
  withMasks(results: readonly Observed<Check>[]): Observed<Check>[] {
    const masks = [...this.masking].map((path): Dependency => [
      'module',
      this.slice.nameOf(path),
      '',
    ]);
    return results.map((it) => ({ ...it, dependencies: [...it.dependencies, ...masks] }));
  }

  private diagnose(path: string, isVouched: boolean): Tracked<Check> {
    const { slice } = this;
    const { angular, codegen, emitter } = this.compiler;
    const { root, files, hash } = slice.workspace;
    const recorder = new Recorder(files);
    const types = isVouched ? [] : slice.typeDiagnostics(path);
    if (path === STANDARD_LIBRARY) {
      const diagnostics = this.toRecorded({ types }, path, recorder);
      const orderMatters = hasErrorInMergedDeclaration(slice, slice.filesAt(path));
      if (types.length > 0 || orderMatters) recorder.dependOn('program');
      return {
        value: { diagnostics, codegenHash: '', orderMatters, masks: 'no', unknownNames: 0 },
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
    this.compiler.recordExportNames(file, recorder);
    if (findings) recorder.include(findings.recorder);

    const masks = !masksErrors(found)
      ? 'no'
      : file.text.includes('@ts-expect-error')
        ? 'expectedly'
        : 'yes';
    if (!isVouched && mergesTypeOnlyImport(slice, file))
      throw new CannotSlice('it merges a declaration with a name that it imports as a mere type');
    const orderMatters = !isVouched && dependsOnOrder(slice, file, types);
    const unused = !isVouched && hasUnusedPrivateMember(slice, file);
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
        ...(unused && { hasUnusedMember: true }),
        masks,
        unknownNames: countUnknownNames(found),
        ...(findings?.workers.length && { workers: findings.workers }),
      },
      dependencies: recorder.dependenciesFrom(dirname(path)),
    };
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

  /** The text of Angular's typings counts in full for those that import them. */
  private recordText(path: string, recorder: Recorder): void {
    if (!isOfAngular(path)) recorder.hashOf(path);
  }

  /** Type-check code may import a package that the module does not, such as `@angular/animations`. */
  private recordImportsOfTemplateCheck(file: ts.SourceFile, recorder: Recorder): void {
    const { slice } = this;
    const code = slice.generated.get(typeCheckPathOf(file.fileName));
    if (!code) return;
    const own = new Set(slice.importsOf(file).map(({ name }) => name));
    for (const { name } of slice.importsOf(code))
      if (!own.has(name)) recorder.dependOn('import', name);
  }
}
