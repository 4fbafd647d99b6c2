import { CannotSlice, type Files, ProbeRecorder } from 'angular-build-cache/internal';
import ts from 'typescript';
import { resolutionHost } from '../resolver';
import type { CliTools } from '../toolchain';
import type { SliceProgram } from './slice-program';

/** What the CLI's own transformers do to a module, apart from Angular. */
export interface CliChanges {
  /** The module after them; '' if they leave it alone. */
  readonly text: string;
  readonly workers: string[];
  /** Where they looked for lazy routes. */
  readonly recorder: ProbeRecorder;
}

/** Emits modules as the Angular CLI does. */
export class CliEmitter {
  readonly transpiles: boolean;
  private readonly host: ts.CompilerHost;

  constructor(
    private readonly slice: SliceProgram,
    private readonly tools: CliTools,
  ) {
    this.transpiles = tools.transpiles(slice.options);
    this.host = slice.workspace.createHost();
  }

  changesTo(file: ts.SourceFile): CliChanges {
    const recorder = new ProbeRecorder(this.slice.workspace.files);
    const workers: string[] = [];
    const transformers = this.transformers(recorder, (url) => (workers.push(url), url));
    const [changed] = ts.transform(file, transformers, this.slice.options).transformed;
    return {
      text: changed === file ? '' : ts.createPrinter().printFile(changed),
      workers,
      recorder,
    };
  }

  /** Gives `undefined` for a module that TypeScript writes nothing for. */
  emit(
    file: ts.SourceFile,
    angular: ts.CustomTransformers,
    workers: ReadonlyMap<string, string> | undefined,
  ): string | undefined {
    const { program, options, workspace } = this.slice;
    const own = this.transformers(workspace.files, (url, containingFile) => {
      const bundle = containingFile === file.fileName ? workers?.get(url) : undefined;
      if (bundle === undefined) throw new CannotSlice('a decorator brings in a web worker');
      return bundle;
    });
    const before = [...(angular.before ?? []), ...own];
    if (this.transpiles) {
      let code: string | undefined;
      program.emit(file, (_, text) => (code = text), undefined, false, { ...angular, before });
      return code;
    }
    const all = [...before, ...(angular.after ?? [])] as ts.TransformerFactory<ts.SourceFile>[];
    const result = ts.transform(file, all, options);
    const [changed] = result.transformed;
    if (changed === file) return file.text;
    return this.tools.print(changed, ts.createPrinter(options, result), this.host, options);
  }

  private transformers(
    files: Files,
    bundleWorker: (url: string, containingFile: string) => string,
  ): ts.TransformerFactory<ts.SourceFile>[] {
    const { slice } = this;
    const { cli, config } = slice.workspace;
    // Without a cache of resolutions, so that each question reaches `files`.
    const host = (): ts.CompilerHost => ({
      ...this.host,
      ...resolutionHost(files, config.currentDirectory),
      getModuleResolutionCache: undefined,
    });
    return this.tools.transformers({
      checker: () => slice.checker,
      bundleWorker,
      routes:
        cli?.setting.routesFrom === undefined
          ? undefined
          : { options: slice.options, host: host() },
    });
  }
}
