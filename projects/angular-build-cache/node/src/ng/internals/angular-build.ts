import type { EsbuildMessage, StyleRequest } from 'angular-build-cache/internal';
import type { CliTools } from 'angular-build-cache/ngtsc';
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import type ts from 'typescript';
import { decode } from '../../files/decode';
import { manifestIn, PrivatePackage } from './private-package';
import type {
  AngularCompilation,
  BuilderContext,
  BuildJob,
  CompilationRequest,
  CompilerOptions,
  Configuration,
  Execution,
  HostOptions,
} from './shapes';

const FACTORY = 'tools/angular/compilation/factory';
const BUILDER = 'builders/application/execute-build';
const PACKAGER_BUILDER = 'builders/ng-packagr/builder';
const MILESTONES = {
  [FACTORY]: 'factory',
  [BUILDER]: 'builder',
  'builders/library/options': 'library builder',
  [PACKAGER_BUILDER]: 'packager builder',
  // The CLI loads these only after the first build of `ng serve` or `--watch`.
  'utils/watcher': 'watcher',
  'tools/esbuild/watcher': 'watcher',
} as const;
/** Marks the factory, in case a process has two copies of this library. */
const REPLACED = Symbol.for('angular-build-cache.replaced');

type Transformer = ts.TransformerFactory<ts.SourceFile>;

/** Tells whether a module that was just loaded is one of a few in `@angular/build`. */
export function milestoneAt(
  filename: string,
): { name: (typeof MILESTONES)[keyof typeof MILESTONES]; directory: string } | undefined {
  const [, directory, module] = /^(.*)\/src\/(.*)\.js$/.exec(filename.replaceAll('\\', '/')) ?? [];
  if (!module || !Object.hasOwn(MILESTONES, module)) return undefined;
  const isCli = manifestIn(directory).name === '@angular/build';
  return isCli ? { name: MILESTONES[module as keyof typeof MILESTONES], directory } : undefined;
}

/** One installed copy of `@angular/build`. */
export class AngularBuild extends PrivatePackage {
  readonly styleModules = {
    bundler: 'tools/esbuild/bundler-context',
    plugins: 'tools/esbuild/stylesheets/stylesheet-plugin-factory',
    sass: 'tools/sass/sass-service',
  };

  constructor(directory: string) {
    super('@angular/build', directory, 'src');
  }

  /** The CLI looks its factory up at each call. */
  replaceCompilation(create: (request: CompilationRequest) => Promise<AngularCompilation>): void {
    const factory = this.load(FACTORY);
    if (factory[REPLACED]) return;
    type Factory = (...args: unknown[]) => Promise<AngularCompilation>;
    const original = this.take<Factory>('createAngularCompilation', FACTORY);
    factory['createAngularCompilation'] = (...args: unknown[]) =>
      create({
        isAheadOfTime: args[0] === false || args[0] === 'aot',
        hasServer: !args[1],
        createOwn: () => original(...args),
      });
    factory[REPLACED] = true;
  }

  /** Puts `around` in front of each build of an application, and of each rebuild. */
  wrapBuilds(around: (job: BuildJob) => Promise<Execution>): void {
    const builder = this.load(BUILDER);
    if (builder[REPLACED]) return;
    type Execute = (
      options: BuildJob['options'],
      context: BuildJob['context'],
      state?: object,
    ) => Promise<Execution>;
    this.replace<Execute>(
      'executeBuild',
      [BUILDER],
      (original) => (options, context, state) =>
        around({
          options,
          context,
          isRebuild: !!state,
          run: (given) => original(options, given, state),
        }),
    );
    builder[REPLACED] = true;
  }

  /** Tells `hear` of the target whenever its builder is about to call ng-packagr. */
  watchPackagerBuilds(hear: (target: BuilderContext['target']) => void): void {
    type Execute = (options: object, context: BuilderContext) => unknown;
    this.replace<Execute>('execute', [PACKAGER_BUILDER], (original) => (options, context) => {
      hear(context.target);
      return original(options, context);
    });
  }

  /** Loads Angular's compiler. */
  async readConfiguration(
    tsconfig: string,
    overrides: object | undefined,
    isLibrary = false,
  ): Promise<Configuration> {
    type Read = Configuration & { compilerOptions?: CompilerOptions; errors: unknown[] };
    type Reader = new () => {
      loadConfiguration?(path: string, overrides?: object, buildType?: string): Promise<Read>;
    };
    const Compilation = this.take<Reader>(
      'AotCompilation',
      'tools/angular/compilation/aot-compilation',
    );
    const read = await new Compilation().loadConfiguration?.(
      tsconfig,
      overrides,
      isLibrary ? 'library' : undefined,
    );
    const options = overrides ? read?.compilerOptions : read?.options;
    this.expect(options && Array.isArray(read?.rootNames) && read.errors, 'loadConfiguration');
    if (read.errors.length > 0) throw new Error('the tsconfig has errors');
    const { rootNames, fallbackRootNames, tsConfigFiles, warnings } = read;
    return { options, rootNames, fallbackRootNames, tsConfigFiles, warnings };
  }

  /** Asks for styles as the CLI's compiler host does, which spares the bundler some blank ones. */
  styleBundler(hostOptions: HostOptions): (style: StyleRequest) => Promise<string> {
    interface Host {
      readResource?(path: string): Promise<string>;
      transformResource?(data: string, context: object): Promise<{ content: string } | null>;
    }
    const createHost = this.take<(...args: unknown[]) => Host>(
      'createAngularCompilerHost',
      'tools/angular/angular-host',
    );
    // All that it takes from TypeScript for this, which a build without a miss does not load.
    const typescript = {
      JSDocParsingMode: {},
      createModuleResolutionCache: () => undefined,
      createIncrementalCompilerHost: () => ({
        readFile: (path: string) => decode(readFileSync(path)),
        getCurrentDirectory: () => '',
        getCanonicalFileName: (path: string) => path,
      }),
    };
    const host = createHost(
      typescript,
      {},
      { transformStylesheet: hostOptions.transformStylesheet },
    );
    this.expect(host.readResource && host.transformResource, 'createAngularCompilerHost');
    return async ({ sheet, text = '', ...place }) => {
      const data = sheet ? await host.readResource!(sheet) : text;
      const context = { ...place, type: 'style', resourceFile: sheet ?? null };
      return (await host.transformResource!(data, context))?.content ?? data;
    };
  }

  /** Loads TypeScript. */
  compilerTools(): CliTools {
    const typescript = this.require('typescript') as typeof ts;
    const transformer = (name: string, file: string): ((...args: unknown[]) => Transformer) =>
      this.take(name, `tools/angular/transformers/${file}-transformer`);
    const bootstrap = transformer('replaceBootstrap', 'jit-bootstrap');
    const workers = transformer('createWorkerTransformer', 'web-worker');
    const lazyRoutes = transformer('lazyRoutesTransformer', 'lazy-routes');
    const convert = this.take<(...args: unknown[]) => EsbuildMessage>(
      'convertTypeScriptDiagnostic',
      'tools/angular/compilation/diagnostics',
      'tools/esbuild/angular/diagnostics',
    );
    const candidates = this.take<(...args: unknown[]) => Set<ts.Node>>(
      'collectHmrCandidates',
      'tools/angular/compilation/hmr-candidates',
    );
    return {
      transformers: ({ checker, bundleWorker, routes }) => [
        bootstrap(checker),
        workers(bundleWorker),
        ...(routes ? [lazyRoutes(routes.options, routes.host)] : []),
      ],
      transpiles,
      print: (file, printer, host, options) =>
        options.inlineSourceMap
          ? this.printWithMap(file, printer, host, options)
          : printer.printFile(file),
      messageFor: (diagnostic) => convert(typescript, diagnostic),
      hotCandidates: (edited, compiler, before) => candidates(edited, { compiler }, before),
    };
  }

  private printWithMap(...args: Parameters<CliTools['print']>): string {
    const { code, map } = this.take<(...all: unknown[]) => { code: string; map: string }>(
      'printSourceFileWithMap',
      'tools/angular/compilation/typescript-printer',
    )(...args);
    // The bundler ignores `file`, and the CLI's absolute path there would keep other checkouts from using the record.
    const portable = { ...(JSON.parse(map) as object), file: basename(args[0].fileName) };
    const encoded = Buffer.from(JSON.stringify(portable)).toString('base64');
    return `${code}\n//# sourceMappingURL=data:application/json;charset=utf-8;base64,${encoded}`;
  }
}

/** Whether TypeScript writes a module's JavaScript. If not, esbuild strips its types. */
export const transpiles = (options: CompilerOptions): boolean =>
  !!(
    options['_useTypeScriptTranspilation'] ??
    (!options['isolatedModules'] || options['sourceMap'] || options['inlineSourceMap'])
  );
