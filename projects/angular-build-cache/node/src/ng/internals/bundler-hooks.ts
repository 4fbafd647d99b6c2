import type { BuildOptions } from 'esbuild';
import type { AngularBuild } from './angular-build';
import type { PrivatePackage } from './private-package';
import type { BuiltFile, PostcssRun, WithFiles } from './shapes';

// The hooks in front of esbuild and PostCSS.

/** The plugin that compiles, or that takes the modules from the one that does. */
export const COMPILER_PLUGIN = 'angular-compiler';
export const OWN_NAMESPACES = /^angular[:-]/;
/** A path in it is `LANGUAGE;HASH;FILE`. */
export const INLINE_STYLES = 'angular:styles/component';

export const isStyleBundle = ({ plugins }: BuildOptions): boolean =>
  !!plugins?.some(({ name }) => name === 'angular-css-resource');

export const isGlobalStyles = ({ plugins }: BuildOptions): boolean =>
  !!plugins?.some(({ name }) => name === 'angular-styles-global');

/** Stands in front of one bundle of the CLI, which a watching build makes again and again. */
export interface BundleInterceptor {
  /** Gives the options that esbuild gets. */
  adapt(options: BuildOptions): BuildOptions;
  /** For the first time alone. Each call of `run` bundles anew. A result that is not from `run` comes with the files to watch. */
  bundle(
    run: () => Promise<WithFiles>,
    keepsPlugins?: boolean,
  ): Promise<{ result: WithFiles; watchFiles?: string[] }>;
}

type OptionsSource = BuildOptions | ((loadCache?: unknown) => BuildOptions);

interface BundlerContext {
  readonly watchFiles: Set<string>;
  bundle(force?: boolean): Promise<WithFiles>;
  invalidate(files: Iterable<string>): boolean;
}

type ContextClass = new (
  root: string,
  watches: boolean,
  options: OptionsSource,
  ...rest: unknown[]
) => BundlerContext;

/** Whether its plugins outlive a run. Before 21.2, and for some bundles in 22, each run is an esbuild of its own. */
export function keepsPlugins(Context: object, bundler: object): boolean {
  const { useContext, incremental, alwaysUseContext } = bundler as Record<string, unknown>;
  return (
    !/\.build\)\(/.test(String(Context)) || !!(useContext ?? (incremental || alwaysUseContext))
  );
}

/** `intercept` gets a function for the options, as making them takes a moment. */
export function wrapBundles(
  build: PrivatePackage,
  intercept: (options: () => BuildOptions) => BundleInterceptor | undefined,
): void {
  const withoutPostcss = postcssSwitchOf(build);
  build.replace<ContextClass>('BundlerContext', [build.styleModules.bundler], (Original) => {
    const { bundle, invalidate } = Original.prototype as BundlerContext;
    build.expect([bundle, invalidate].every(Boolean), 'BundlerContext');
    return class extends Original {
      private interceptor: BundleInterceptor | undefined;
      private readonly watches: boolean;
      private replayed: WithFiles | undefined;

      constructor(root: string, watches: boolean, given: OptionsSource, ...rest: unknown[]) {
        const interceptor = intercept(() =>
          typeof given === 'function' ? withoutPostcss(given) : given,
        );
        const adapt = (options: BuildOptions): BuildOptions =>
          interceptor?.adapt(options) ?? options;
        // The CLI keeps a result for later builds only if the options are a function.
        super(
          root,
          watches,
          typeof given === 'function' ? (cache) => adapt(given(cache)) : adapt(given),
          ...rest,
        );
        [this.interceptor, this.watches] = [interceptor, watches];
      }

      override async bundle(force?: boolean): Promise<WithFiles> {
        if (this.replayed && !force) return this.replayed;
        const { interceptor } = this;
        this.interceptor = this.replayed = undefined;
        if (!interceptor) return super.bundle(force);
        const { result, watchFiles } = await interceptor.bundle(
          () => super.bundle(true),
          keepsPlugins(Original, this),
        );
        if (!watchFiles || !this.watches) return result;
        for (const path of watchFiles) this.watchFiles.add(path);
        return (this.replayed = result);
      }

      override invalidate(files: Iterable<string>): boolean {
        const isInvalid = super.invalidate(files);
        if (isInvalid) this.replayed = undefined;
        return isInvalid;
      }
    };
  });
}

/** Making a sheet's options loads PostCSS and its plugins, which a known sheet has no use for. */
function postcssSwitchOf(build: PrivatePackage): (makeOptions: () => BuildOptions) => BuildOptions {
  const { prototype } = build.take<{ prototype: object }>(
    'StylesheetPluginFactory',
    build.styleModules.plugins,
  );
  const original = Object.getOwnPropertyDescriptor(prototype, 'setupPostcss')?.get;
  let isOff = false;
  function get(this: object): unknown {
    return isOff ? undefined : original!.call(this);
  }
  if (original) Object.defineProperty(prototype, 'setupPostcss', { get });
  return (makeOptions) => {
    isOff = true;
    try {
      return makeOptions();
    } finally {
      isOff = false;
    }
  };
}

/** Gives a file with a `type` the methods of the CLI's own, and any other those of esbuild's. */
export function fileConverterOf(build: AngularBuild): (file: BuiltFile) => BuiltFile {
  type Convert = (file: BuiltFile, type: number) => BuiltFile;
  const convert = build.take<Convert>(
    'convertOutputFile',
    'tools/esbuild/bundler-files',
    'tools/esbuild/utils',
  );
  return (file) => (file.type === undefined ? withText(file) : convert(file, file.type));
}

/** A file as esbuild gives it. */
export const withText = (file: BuiltFile): BuiltFile =>
  Object.defineProperty({ ...file }, 'text', {
    get(this: BuiltFile) {
      return new TextDecoder().decode(this.contents);
    },
  });

const CONSOLE_METHODS = ['log', 'info', 'warn', 'error'] as const;

/** Tells `hear` of each sheet that the CLI gives to PostCSS, before the CLI has the result. Loads PostCSS. */
export function watchPostcss(build: AngularBuild, hear: (run: PostcssRun) => void): void {
  type Process = (
    css: string,
    options?: { from?: string; to?: string },
  ) => PromiseLike<Pick<PostcssRun, 'messages'>>;
  const { Processor } = build.require('postcss') as {
    Processor?: { prototype: { process?: Process } };
  };
  const original = Processor?.prototype.process;
  build.expect(Processor && original, 'postcss');
  let prints = 0;
  for (const name of CONSOLE_METHODS) {
    const print = console[name].bind(console);
    console[name] = (...args: unknown[]) => (prints++, print(...args));
  }
  Processor.prototype.process = function (css, options) {
    const result = original.call(this, css, options);
    const path = options?.from;
    // Plugins use PostCSS too, and may ask for its result at once, which `then` would rule out.
    if (!path || options.to !== path || !('map' in options)) return result;
    const before = prints;
    result.then(
      ({ messages }) => hear({ path, css, messages, hasPrinted: prints > before }),
      () => undefined,
    );
    return result;
  };
}
