import {
  type Dependency,
  isInPackage,
  isSheet,
  parentOf,
  relativePath,
} from 'angular-build-cache/internal';
import type { BuildOptions, Message, Metafile } from 'esbuild';
import { extname, normalize, resolve } from 'pathe';
import { hashOf } from '../../codec';
import { ImportSearches } from '../inputs/import-searches';
import { textAt } from '../inputs/snapshot';
import { addSourceMapsOf } from '../inputs/source-maps';
import { UnseenReads, type View } from '../inputs/unseen-reads';
import { INLINE_STYLES, isGlobalStyles, OWN_NAMESPACES } from '../internals/bundler-hooks';
import type { ApplicationOptions } from '../internals/shapes';
import { Unreplayable } from '../stages/stage';
import type { Load, Observer } from './observer';
import type { SheetReads } from './sheet-reads';

/** esbuild's namespaces for a data URL, and for a module that a `browser` field turns off. */
const NO_FILES = ['dataurl', ''];

/** What the compilation gave the bundler. */
export interface CompiledCode {
  /** By absolute path. */
  readonly modules: ReadonlyMap<string, string>;
  /** A hash of the messages, and of the options that say how to load a module. */
  readonly start: string;
}

export interface ObservedBundle {
  readonly options: BuildOptions;
  readonly application: ApplicationOptions;
  readonly observer: Observer;
  readonly sheets: SheetReads;
}

export const entryPointsOf = ({ entryPoints = [] }: BuildOptions): string[] =>
  Object.values(entryPoints as Record<string, string | { in: string }>).map((it) =>
    typeof it === 'string' ? it : it.in,
  );

/** The folder that esbuild's paths start from. Under ng-packagr it is that of the library. */
export const folderOf = ({ absWorkingDir }: BuildOptions, root: string): string =>
  absWorkingDir === undefined ? root : normalize(absWorkingDir);

export const stateOfModule = (code: CompiledCode, path: string): string =>
  code.modules.has(path) ? hashOf(code.modules.get(path)!) : 'not compiled';

/** Works out, once a bundle is made, all that it was made from. */
export class BundleInputs {
  /** The files that a watching build reacts to, besides those that Sass loaded. */
  readonly watched = new Set<string>();
  private readonly reads: UnseenReads;
  private readonly searches: ImportSearches;
  private readonly fromSheets = new Map<string, Dependency>();
  private readonly modules: Dependency[] = [];
  private readonly replacements: Map<string, string>;

  constructor(
    private readonly bundle: ObservedBundle,
    private readonly code: CompiledCode | undefined,
    private readonly view: View,
  ) {
    const { tsconfig, mainFields } = bundle.options;
    this.reads = new UnseenReads(view);
    this.searches = new ImportSearches(this.reads, {
      tsconfig: tsconfig && normalize(tsconfig),
      mainFields,
    });
    const replacements = Object.entries((code && bundle.application.fileReplacements) ?? {});
    this.replacements = new Map(replacements.map(([from, to]) => [normalize(from), normalize(to)]));
  }

  /** The modules come last: their states are known only once the compilation is done. */
  async dependencies({
    metafile,
    warnings,
  }: {
    metafile: Metafile;
    warnings: Message[];
  }): Promise<Dependency[]> {
    const { options, observer } = this.bundle;
    const root = folderOf(options, this.view.root);
    for (const load of observer.loads.values()) await this.addLoad(load);
    for (const name of entryPointsOf(options))
      this.searches.add({ name, from: root, mayBePath: true });
    for (const search of observer.searches) this.searches.add(search);
    this.addImports(metafile);
    // A warning quotes its line, also from a field that a folder's state leaves out.
    for (const { location } of warnings.flatMap((it) => [it, ...it.notes]))
      if (location?.file.endsWith('package.json'))
        this.reads.add('bytes', resolve(root, location.file));

    const unseen = this.reads.dependencies();
    if (typeof unseen === 'string') throw new Unreplayable(unseen);
    const start: Dependency[] = this.code ? [['start', '', this.code.start]] : [];
    return [...this.fromSheets.values(), ...unseen, ...start, ...this.modules];
  }

  private async addLoad({ namespace, path: given, isRaw, watchFiles = [] }: Load): Promise<void> {
    const { root } = this.view;
    if (namespace === 'file' && isRaw) {
      this.searches.addFile(given);
      this.addBytes(given);
    } else if (namespace === 'file') {
      this.addFile(given);
      if (isSheet(given)) await this.addSheet(given, extname(given).slice(1));
    } else if (namespace === INLINE_STYLES) {
      const [language, , path] = given.split(';');
      await this.addSheet(normalize(path), language);
    } else if (!OWN_NAMESPACES.test(namespace) && !NO_FILES.includes(namespace)) {
      throw new Unreplayable(`it takes in \`${given}\`, which is no file`);
    }
    for (const path of watchFiles.map((it) => resolve(root, it))) {
      if (this.fromSheets.has(`text ${relativePath(root, path)}`)) continue;
      this.watched.add(path);
      if (!this.code?.modules.has(path)) this.reads.add('bytes', path);
    }
  }

  private addFile(path: string): void {
    const { code, reads } = this;
    this.searches.addFile(path);
    const source = this.replacements.get(path) ?? path;
    this.searches.addFile(source);
    const compiled = code?.modules.get(source);
    // A script of a package may join the program too, but only with other options.
    if (code && (compiled !== undefined || !isInPackage(source) || /\.[cm]?tsx?$/.test(source)))
      this.modules.push([
        'module',
        relativePath(this.view.root, source),
        stateOfModule(code, source),
      ]);
    if (compiled === undefined) this.addBytes(source);
    if (this.readsMapOf(path)) addSourceMapsOf(path, compiled ?? textAt(source) ?? '', reads);
  }

  private addBytes(path: string): void {
    if (!this.view.snapshot.bytes(path))
      throw new Unreplayable('one of its files went during the build');
    this.watched.add(path);
    this.reads.add('bytes', path);
  }

  /** The CLI takes the comment out of a package's script, unless the maps of vendors are wanted. */
  private readsMapOf(path: string): boolean {
    const { options, application } = this.bundle;
    const isStripped =
      this.code &&
      isInPackage(path) &&
      !application.sourcemapOptions.vendor &&
      /\.[cm]?js$/.test(path);
    return !!options.sourcemap && !isStripped;
  }

  private async addSheet(path: string, language: string): Promise<void> {
    const dependencies = await this.bundle.sheets.addTo(this.reads, this.searches, path, language);
    // The global sheets are bundled at once, so none can count on another's layers.
    const isGlobal = isGlobalStyles(this.bundle.options);
    for (const it of dependencies.filter(([type]) => type !== 'layers' || !isGlobal))
      this.fromSheets.set(`${it[0]} ${it[1]}`, it);
  }

  private addImports({ inputs }: Metafile): void {
    const root = folderOf(this.bundle.options, this.view.root);
    const loads = new Map(
      [...this.bundle.observer.loads.values()].map((load) => {
        const { namespace, path, suffix } = load;
        const name = namespace === 'file' ? relativePath(root, path) : `${namespace}:${path}`;
        return [name + suffix, load];
      }),
    );
    const loadOf = (name: string): Load | undefined =>
      loads.get(name.replace(/^\(disabled\):| with \{.*\}$/g, ''));
    for (const [name, { imports }] of Object.entries(inputs)) {
      const load = loadOf(name);
      // esbuild makes a module up for a pattern, whose importer has that among its imports.
      if (imports.length === 0 || (!load && name.includes('*'))) continue;
      if (!load) throw new Unreplayable(`esbuild has read \`${name}\` in an unknown way`);
      const folder =
        load.resolveDir ?? (load.namespace === 'file' ? parentOf(load.path) : undefined);
      if (!folder) continue;
      const from = normalize(folder);
      for (const { path, original = path, kind, external } of imports) {
        // It is a URL on the app's own server.
        if (external && path.startsWith('/')) continue;
        const target = loadOf(path);
        this.searches.add({
          name: original,
          from,
          found: target?.namespace === 'file' ? target.path : undefined,
          mayBePath: kind === 'import-rule' || kind === 'composes-from' || kind === 'url-token',
        });
      }
    }
  }
}
