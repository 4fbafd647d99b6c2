import { messageOf } from 'angular-build-cache/internal';
import { BundleCache } from '../bundler/bundle-cache';
import { stylesKind } from '../bundler/bundle.kind';
import { withText, wrapBundles } from '../internals/bundler-hooks';
import { asApplication } from '../internals/library-hooks';
import type { NgPackagr } from '../internals/ng-packagr';
import { type EntryPointJob, wrapCompilations, wrapFlattening } from '../internals/packager-hooks';
import type { OutputCache, PackagerOptions } from '../internals/packager-shapes';
import type { BuilderContext } from '../internals/shapes';
import { wrapSass } from '../internals/source-hooks';
import { sayNotCached } from '../say';
import { assertSharedCompiler } from '../shared-compiler';
import { sassOfBundle } from '../stages/compile-sass';
import type { StageRecords } from '../stages/stage-records';
import { versionsOf } from '../stages/toolchain';
import { CachedPackage } from './cached-package';
import { flattenThrough } from './flat-bundle.kind';

const BUNDLERS =
  'rollup @rollup/wasm-node rollup-plugin-dts rolldown rolldown-plugin-dts typescript';

/** The styles of an entry point that is being compiled. */
interface Styles {
  readonly stages: StageRecords;
  readonly bundles: BundleCache;
  readonly usesPostcss: boolean;
  /** In a rebuild, ng-packagr takes files from a cache of its own, which may be older than they are. */
  readonly isRebuild: boolean;
  /** Once another has run beside it, there is no telling which of them a sheet is for. */
  isAlone: boolean;
}

/** The cache's part in the builds that one copy of ng-packagr runs. */
export class PackagerIntegration {
  /** By ng-packagr's options, which each step of a package's pipeline is given. */
  private readonly packages = new WeakMap<PackagerOptions, CachedPackage>();
  private readonly owners = new WeakMap<OutputCache, CachedPackage>();
  private readonly compiling = new Set<Styles>();
  /** By stage, why it runs as it always did. */
  private readonly faults = new Map<string, string>();

  constructor(private readonly packager: NgPackagr) {
    assertSharedCompiler(packager);
    wrapCompilations(packager, (options, open) => {
      const owner = this.packages.get(options);
      try {
        return owner && this.compile(owner, open(), options);
      } catch (error) {
        sayNotCached(error);
        return undefined;
      }
    });
    this.attempt('styles', () => this.hookStyles());
    this.attempt('bundle', () => this.hookFlattening());
  }

  async open(
    project: string,
    options: PackagerOptions,
    target: BuilderContext['target'],
  ): Promise<CachedPackage> {
    const cached = new CachedPackage(this.packager, project, target);
    await cached.admit();
    this.packages.set(options, cached);
    return cached;
  }

  private async compile(
    owner: CachedPackage,
    job: EntryPointJob,
    { watch }: PackagerOptions,
  ): Promise<void> {
    const { stages, isRebuild } = owner.build;
    this.faults.forEach((fault, stage) => stages.tally.explain(stage, '', fault));
    const { postcssConfiguration, tailwindConfiguration, cacheDirectory, ...settings } =
      job.styleSettings;
    const styles: Styles = {
      ...{ stages, isRebuild, isAlone: true },
      usesPostcss: !!(postcssConfiguration ?? tailwindConfiguration),
      bundles: new BundleCache({
        application: asApplication({ ...settings, workspaceRoot: owner.root, watch }),
        ...{ stages, require: this.packager.require, convert: withText, lull: Promise.resolve() },
        watchPostcss: () => undefined,
        compiledCode: () => undefined,
        isAlone: () => styles.isAlone,
      }),
    };
    this.owners.set(job.outputs, owner);
    this.compiling.add(styles);
    if (this.compiling.size > 1) this.compiling.forEach((it) => (it.isAlone = false));
    try {
      await owner.compile(job);
    } finally {
      this.compiling.delete(styles);
    }
  }

  private hookStyles(): void {
    const current = (): Styles | undefined =>
      [...this.compiling].find((it) => it.isAlone && !it.isRebuild);
    wrapSass(this.packager, (job, compile) => sassOfBundle(current(), job, compile));
    wrapBundles(this.packager, (makeOptions) => {
      const styles = current();
      return styles?.usesPostcss
        ? styles.bundles.past(stylesKind, 'PostCSS may read anything')
        : styles?.bundles.forStyles(makeOptions());
    });
  }

  private hookFlattening(): void {
    const versions = versionsOf(BUNDLERS.split(' '), this.packager.require);
    wrapFlattening(this.packager, (job, run) => {
      const owner = this.owners.get(job.fileCache);
      return owner && flattenThrough(owner.build.stages, { job, versions }, run);
    });
  }

  private attempt(stage: string, hook: () => void): void {
    try {
      hook();
    } catch (error) {
      this.faults.set(stage, messageOf(error));
    }
  }
}
