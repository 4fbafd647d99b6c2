import type { BuildOptions, OnLoadArgs, OnStartResult, Plugin, PluginBuild } from 'esbuild';
import { normalize } from 'pathe';
import type { Search } from '../inputs/import-searches';

/** A file or a virtual module that esbuild asked for, and what a plugin said with its contents. */
export interface Load {
  readonly namespace: string;
  readonly path: string;
  readonly suffix: string;
  /** An attribute of the import has it taken in as text or bytes. */
  isRaw?: boolean;
  resolveDir?: string;
  watchFiles?: readonly string[];
}

/** The options with each plugin set up against another `build`. */
export const withPluginsOn = (
  options: BuildOptions,
  adapt: (build: PluginBuild, plugin: Plugin) => PluginBuild,
): BuildOptions => ({
  ...options,
  plugins: options.plugins?.map((plugin) => ({
    name: plugin.name,
    setup: (build) => plugin.setup(adapt(build, plugin)),
  })),
});

/** Listens to what esbuild and its plugins say to each other, which its metafile leaves out. */
export class Observer {
  readonly loads = new Map<string, Load>();
  /** What plugins had esbuild resolve. */
  readonly searches: Search[] = [];
  readonly startResults: OnStartResult[] = [];

  attachTo(given: BuildOptions): BuildOptions {
    const options = withPluginsOn(given, (build) => this.observed(build));
    const first: Plugin = {
      name: 'angular-build-cache-observer',
      setup: (build) => build.onLoad({ filter: /./ }, (args) => void this.loadOf(args)),
    };
    return { ...options, plugins: [first, ...(options.plugins ?? [])] };
  }

  /** Drops all that was heard in a run that does not count. */
  forget(): void {
    this.loads.clear();
    this.searches.length = 0;
  }

  private observed(build: PluginBuild): PluginBuild {
    return {
      ...build,
      onStart: (callback) =>
        build.onStart(async () => {
          const result = await callback();
          if (result) this.startResults.push(result);
          return result;
        }),
      onLoad: (filter, callback) =>
        build.onLoad(filter, async (args) => {
          const result = await callback(args);
          const { resolveDir, watchFiles } = result ?? {};
          if (result) Object.assign(this.loadOf(args), { resolveDir, watchFiles });
          return result;
        }),
      resolve: async (name, options) => {
        const result = await build.resolve(name, options);
        const isFile = result.namespace === 'file' && !result.external && result.path;
        const from = normalize(options?.resolveDir || build.initialOptions.absWorkingDir!);
        this.searches.push({
          name,
          from,
          found: isFile ? normalize(result.path) : undefined,
          mayBePath: true,
        });
        return result;
      },
    };
  }

  private loadOf({ namespace, path, suffix, with: attributes }: OnLoadArgs): Load {
    const isRaw = !!attributes['loader'];
    const key = `${isRaw} ${namespace}:${path}${suffix}`;
    if (!this.loads.has(key))
      this.loads.set(key, {
        namespace,
        suffix,
        isRaw,
        path: namespace === 'file' ? normalize(path) : path,
      });
    return this.loads.get(key)!;
  }
}
