import type { Key } from 'angular-build-cache/internal';
import type { BuildOptions } from 'esbuild';
import { relative } from 'pathe';
import { hashOf } from '../../codec';
import { tailwindSetup } from '../inputs/tailwind';
import type { ApplicationOptions } from '../internals/shapes';
import { toJson, withoutRoot } from '../stages/frozen';
import { versionsOf } from '../stages/toolchain';

// The CLI's plugins are set up from the builder's options, which esbuild's own do not show. An option
// that is not named here counts, so a new one in a later CLI errs towards bundling.

const AFTER_BUNDLING =
  `allowedCommonJsDependencies assets baseHref budgets cacheOptions clearScreen colors
  crossOrigin incrementalResults indexHtmlOptions jsonLogs outputOptions poll progress quiet security
  serviceWorker stats subresourceIntegrity watch`.split(/\s+/);
const NOT_FOR_STYLES = `advancedOptimizations appShellOptions customConditions define entryPoints
  externalPackages extractLicenses fileReplacements globalScripts i18nOptions instrumentForCoverage
  loaderExtensions namedChunks outputMode partialSSRBuild plugins polyfills prerenderOptions rootFiles
  serverEntryPoint ssrOptions templateUpdates tsconfig`.split(/\s+/);
/** The modules' code has the styles in it. */
const NOT_FOR_CODE =
  `globalStyles postcssConfiguration stylePreprocessorOptions tailwindConfiguration`.split(' ');

/** The keys of one build's bundles. They have no path of this machine. */
export class BundleKeys {
  private readonly shared = new Map<string, Key>();

  constructor(
    private readonly application: ApplicationOptions,
    private readonly require: NodeJS.Require,
  ) {}

  of(sort: 'code' | 'styles', { plugins = [], ...options }: BuildOptions): Key {
    if (!this.shared.has(sort)) this.shared.set(sort, this.sharedBy(sort));
    return {
      options: this.digest([options, plugins.map(({ name }) => name)]),
      ...this.shared.get(sort),
    };
  }

  private sharedBy(sort: 'code' | 'styles'): Key {
    const { application } = this;
    const ignored = [...AFTER_BUNDLING, ...(sort === 'code' ? NOT_FOR_CODE : NOT_FOR_STYLES)];
    const settings = {
      ...application,
      // A hash of the translations is among esbuild's options.
      i18nOptions: { ...application.i18nOptions, locales: undefined },
      tailwindConfiguration: application.tailwindConfiguration?.file,
    };
    return {
      settings: this.digest(
        Object.entries(settings).filter(([name]) => !ignored.includes(name)),
        toJson,
      ),
      tools: this.digest([
        versionsOf(['esbuild'], this.require, process.env['ESBUILD_BINARY_PATH'] ?? ''),
        sort === 'styles' && tailwindSetup(application, process.env),
      ]),
      // Sass words its warnings from there, and Tailwind starts its search there.
      'current folder': sort === 'styles' ? relative(application.workspaceRoot, '.') : '',
    };
  }

  digest(value: unknown, write: (value: unknown) => string = JSON.stringify): string {
    return hashOf(withoutRoot(write(value), this.application.workspaceRoot));
  }
}
