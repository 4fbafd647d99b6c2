import {
  CannotSlice,
  type Files,
  type ModuleAssets,
  type OutputFile,
  relativePath,
} from 'angular-build-cache/internal';
import ts from 'typescript';
import { resolutionHost } from '../resolver';
import { aliasesIn, hasModifier, targetOf } from '../syntax';
import type { CliTools } from '../toolchain';
import type { EmitSource, Emitter } from './compiler-target';

/** Emits modules as the Angular CLI does. */
export class CliEmitter implements Emitter {
  readonly transpiles: boolean;

  constructor(
    private readonly source: EmitSource,
    private readonly tools: CliTools,
    private readonly hasServer: boolean,
  ) {
    this.transpiles = tools.transpiles(source.options);
  }

  /** The bundler reads JSON itself. Where the CLI prints modules, it prints a package's too. */
  emits({ fileName }: ts.SourceFile, isExternal: boolean): boolean {
    return !fileName.endsWith('.json') && (!isExternal || !this.transpiles);
  }

  inputsOf(file: ts.SourceFile, files: Files): { texts: string[]; workers: string[] } {
    const workers: string[] = [];
    const transformers = this.transformers(files, (url) => (workers.push(url), url));
    const [changed] = ts.transform(file, transformers, this.source.options).transformed;
    const text = changed === file ? '' : ts.createPrinter().printFile(changed);
    return { texts: [text, this.hotConstantsIn(file)], workers };
  }

  emit(
    file: ts.SourceFile,
    angular: ts.CustomTransformers,
    { workers }: ModuleAssets,
  ): OutputFile[] {
    const { root, program, options, files, host } = this.source;
    const own = this.transformers(files, (url, containingFile) => {
      const bundle = containingFile === file.fileName ? workers?.get(url) : undefined;
      if (bundle === undefined) throw new CannotSlice('a decorator brings in a web worker');
      return bundle;
    });
    const before = [...(angular.before ?? []), ...own];
    let code: string | undefined;
    if (this.transpiles) {
      program.emit(file, (_, text) => (code = text), undefined, false, { ...angular, before });
    } else {
      const all = [...before, ...(angular.after ?? [])] as ts.TransformerFactory<ts.SourceFile>[];
      const result = ts.transform(file, all, options);
      const [changed] = result.transformed;
      code =
        changed === file
          ? file.text
          : this.tools.print(changed, ts.createPrinter(options, result), host, options);
    }
    return code === undefined ? [] : [[relativePath(root, file.fileName), code]];
  }

  /** Hot replacement hands a component each const enum that it names as an object of all its values. */
  private hotConstantsIn(file: ts.SourceFile): string {
    if (!this.source.options['_enableHmr']) return '';
    const checker = this.source.program.getTypeChecker();
    const imported = aliasesIn(file, checker).flatMap(
      (it) => targetOf(it, checker).declarations ?? [],
    );
    return JSON.stringify(
      [...imported, ...file.statements]
        .filter(ts.isEnumDeclaration)
        .filter((it) => hasModifier(it, ts.ModifierFlags.Const))
        .map(({ members }) =>
          members.map((it) => [
            it.name.getText(),
            it.initializer?.getText(),
            checker.getConstantValue(it),
          ]),
        ),
    );
  }

  private transformers(
    files: Files,
    bundleWorker: (url: string, containingFile: string) => string,
  ): ts.TransformerFactory<ts.SourceFile>[] {
    const { program, options, host } = this.source;
    // Without a cache of resolutions, so that each lookup reaches `files`.
    const uncached = (): ts.CompilerHost => ({
      ...host,
      ...resolutionHost(files, host.getCurrentDirectory()),
      getModuleResolutionCache: undefined,
    });
    return this.tools.transformers({
      checker: () => program.getTypeChecker(),
      bundleWorker,
      routes: this.hasServer ? { options, host: uncached() } : undefined,
    });
  }
}
