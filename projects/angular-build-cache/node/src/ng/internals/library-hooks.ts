import type { AngularBuild } from './angular-build';
import type { ApplicationOptions, BuilderContext, BuildJob, Execution } from './shapes';

// The hooks in front of `@angular/build:library`.

const PIPELINE = 'builders/library/pipeline';

/** The builder's options, once it has filled in the defaults. */
interface LibraryOptions extends Pick<
  ApplicationOptions,
  'workspaceRoot' | 'watch' | 'postcssConfiguration' | 'tailwindConfiguration'
> {
  readonly tsConfigPath: string;
  readonly styleIncludePaths: readonly string[];
  readonly sass?: object;
  readonly preserveSymlinks?: boolean;
}

type Normalize = (context: BuilderContext, ...rest: unknown[]) => Promise<LibraryOptions>;
type Build = (action: { options: LibraryOptions; modifiedFiles?: object }) => Promise<Execution>;

/** The options of a library as those of an application without locales, which the stages go by. */
export const asApplication = (
  options: Partial<ApplicationOptions> & Pick<ApplicationOptions, 'workspaceRoot'>,
): ApplicationOptions => ({
  tsconfig: '',
  sourcemapOptions: {},
  i18nOptions: { sourceLocale: '', inlineLocales: new Set(), locales: {} },
  ...options,
});

/** Puts `around` in front of each build of a library, and of each rebuild. */
export function wrapLibraryBuilds(
  build: AngularBuild,
  around: (job: BuildJob) => Promise<Execution>,
): void {
  const jobs = new WeakMap<LibraryOptions, Pick<BuildJob, 'options' | 'context'>>();
  let isWrapped = false;
  // Only for a build, as it loads the bundler.
  const wrapAction = (): void =>
    build.replace<Build>('buildAction', [`${PIPELINE}/build-action`], (original) => (action) => {
      const job = jobs.get(action.options);
      const run = (): Promise<Execution> => original(action);
      return job
        ? around({ ...job, run, isLibrary: true, isRebuild: !!action.modifiedFiles })
        : run();
    });

  build.replace<Normalize>(
    'normalizeLibraryOptions',
    ['builders/library/options'],
    (original) =>
      async (context, ...rest) => {
        const options = await original(context, ...rest);
        try {
          build.expect(options.tsConfigPath && options.styleIncludePaths, 'library options');
          if (!isWrapped) wrapAction();
          isWrapped = true;
          jobs.set(options, { context, options: forStages(options) });
        } catch {
          // The modules are still cached.
        }
        return options;
      },
  );
}

function forStages(options: LibraryOptions): ApplicationOptions {
  const { workspaceRoot, watch, postcssConfiguration, tailwindConfiguration } = options;
  const { tsConfigPath, styleIncludePaths, sass, preserveSymlinks } = options;
  return asApplication({
    ...{
      workspaceRoot,
      watch,
      postcssConfiguration,
      tailwindConfiguration,
      sass,
      preserveSymlinks,
    },
    tsconfig: tsConfigPath,
    stylePreprocessorOptions: { includePaths: styleIncludePaths },
    // Its bundler of styles inlines images, which esbuild's options do not show.
    builder: 'library',
  });
}

/** Puts `around` in front of the bundling of a library's entry points. */
export function wrapLibraryBundler(
  build: AngularBuild,
  around: <Result>(run: () => Promise<Result>) => Promise<Result>,
): void {
  type Bundle = (...args: unknown[]) => Promise<unknown>;
  build.replace<Bundle>(
    'bundleEntryPoints',
    [`${PIPELINE}/bundler`],
    (original) =>
      (...args) =>
        around(() => original(...args)),
  );
}
