import {
  type Check,
  isLibrarySubject,
  ProbeRecorder,
  type Resolution,
  type Stage,
  STANDARD_LIBRARY,
  subjectOf,
  type Tie,
} from 'angular-build-cache/internal';
import { dirname, join } from 'pathe';
import type ts from 'typescript';
import { filesQuotedBy, isError, isReported, toRecorded } from '../diagnostics';
import { countUnknownNames, dependsOnOrder, masksErrors } from './check-order';
import { type SliceCompiler, WHOLE_PROGRAM_TIE } from './slice-compiler';
import type { SliceProgram } from './slice-program';

type Answer = Omit<Check, 'basis'>;

/** Gets the diagnostics of some modules, and finds out what they depend on that no one could foresee. */
export class SliceChecker {
  private readonly slice: SliceProgram;
  private readonly external: ReadonlySet<string>;
  private readonly resolutions = new Map<string, Resolution>();
  /** The modules whose check met an error that is reported only once. */
  private readonly masking = new Set<string>();

  constructor(private readonly compiler: SliceCompiler) {
    this.slice = compiler.slice;
    this.external = new Set(this.slice.layout.external);
  }

  /** For a file whose types were checked for no answer. */
  noteMasks(path: string): void {
    if (masksErrors(this.slice.allTypeDiagnostics(path))) this.masking.add(path);
  }

  check(path: string): Answer {
    const { slice } = this;
    const { angular, facts } = this.compiler;
    const { root, files, hash } = slice.workspace;
    const recorder = new ProbeRecorder(files);
    const types = slice.typeDiagnostics(path);
    if (path === STANDARD_LIBRARY) {
      const diagnostics = this.toRecorded({ types }, path, recorder);
      return {
        probes: recorder.probesFrom(root),
        diagnostics,
        facts: '',
        orderMatters: false,
        masks: 'no',
        unknownNames: 0,
        ties: types.length > 0 ? [WHOLE_PROGRAM_TIE] : [],
      };
    }

    const file = slice.fileAt(path);
    const findings = this.isEmitted(file) ? facts.of(file) : undefined;
    const byStage = {
      types,
      ...(!file.isDeclarationFile && {
        metadata: angular.metadataDiagnostics(file),
        templates: angular.templateDiagnostics(file),
        extended: angular.extendedDiagnostics(file),
        declarations: findings ? slice.declarationFileOf(file).errors : [],
      }),
    };
    const found = slice.allTypeDiagnostics(path);
    if (masksErrors([...found, ...(byStage.templates ?? [])])) this.masking.add(path);
    const diagnostics = this.toRecorded(byStage, path, recorder);
    for (const copied of findings?.copiedFrom ?? []) this.noteText(copied, recorder);
    this.noteImportsOfTemplateCheck(file, recorder);
    if (findings?.byCli) recorder.include(findings.byCli.recorder);

    const masks = !masksErrors(found)
      ? 'no'
      : file.text.includes('@ts-expect-error')
        ? 'expectedly'
        : 'yes';
    const orderMatters = dependsOnOrder(slice, file, types);
    // The words of an error come from far more than signatures: suggestions, places, other errors.
    const hasErrors = Object.values(byStage).some((found) => found.some(isError));
    // In another order, an error of a cycle of NgModules would go to another of them.
    const isModuleOfBrokenScope = angular.analysis.isWhole && angular.hasNgModule(file);
    const ties: Tie[] = [
      ...(angular.analysis.askedAhead.has(file) ? [WHOLE_PROGRAM_TIE] : []),
      ...(hasErrors || orderMatters || isModuleOfBrokenScope ? [WHOLE_PROGRAM_TIE] : []),
      ...(findings?.namesForeignTypes ? [['exports', '', ''] as Tie] : []),
    ];
    return {
      probes: recorder.probesFrom(dirname(path)),
      diagnostics,
      facts: findings ? hash(JSON.stringify(findings.facts)) : '',
      orderMatters,
      masks,
      unknownNames: countUnknownNames(found),
      ...(findings?.byCli?.workers.length && { workers: findings.byCli.workers }),
      ties,
    };
  }

  /** Comes last: a module without errors may owe that to another one that got them. */
  withMasks(answers: readonly Answer[]): Answer[] {
    const masks = [...this.masking].map((path): Tie => ['module', this.slice.nameOf(path), '']);
    return answers.map((answer) => ({ ...answer, ties: [...answer.ties, ...masks] }));
  }

  private isEmitted({ fileName, isDeclarationFile }: ts.SourceFile): boolean {
    const { cli } = this.compiler;
    // The CLI's bundler reads JSON itself. Where the CLI prints modules, it prints a package's too.
    if (isDeclarationFile || (cli && fileName.endsWith('.json'))) return false;
    return !this.external.has(fileName) || (!!cli && !cli.transpiles);
  }

  private toRecorded(
    byStage: Partial<Record<Stage, readonly ts.Diagnostic[]>>,
    path: string,
    recorder: ProbeRecorder,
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
  private noteText(path: string, recorder: ProbeRecorder): void {
    if (!isLibrarySubject(subjectOf(this.slice.workspace.root, path))) recorder.hashOf(path);
  }

  /** Type-check code may import a package that the module does not, such as `@angular/animations`. */
  private noteImportsOfTemplateCheck(file: ts.SourceFile, recorder: ProbeRecorder): void {
    const { slice } = this;
    const code = slice.generated.get(file.fileName.replace(/\.tsx?$/, '.ngtypecheck.ts'));
    if (!code) return;
    const own = new Set(slice.importsOf(file).map(({ name }) => name));
    const directory = dirname(file.fileName);
    for (const { name } of slice.importsOf(code)) {
      if (own.has(name)) continue;
      const key = `${directory} ${name}`;
      if (!this.resolutions.has(key))
        this.resolutions.set(
          key,
          slice.workspace.resolver.resolve({ kind: 'import', name, directory }),
        );
      const { probes, targets } = this.resolutions.get(key)!;
      recorder.repeat(probes, directory);
      // A module of the project is there for a class that the template uses, which has its signature.
      for (const { path, external } of targets)
        if (external) recorder.hashOf(join(directory, path));
    }
  }
}
