import {
  type Analysis,
  CannotSlice,
  type ComponentStyle,
  type Dependency,
  inlineStyleKey,
  isSheet,
  type Matches,
  type ModuleAssets,
  type OutputFile,
  Recorder,
  relativePath,
  type Slice,
  type Tracked,
  type Usage,
} from 'angular-build-cache/internal';
import { dirname } from 'pathe';
import type ts from 'typescript';
import { isError } from '../diagnostics';
import { NgInternals } from '../internals/angular';
import { inlineStylesIn, replaceStyles } from '../internals/component-styles';
import { Resources } from '../resources';
import type { Emitter } from '../targets/compiler-target';
import { CodegenInputReader } from './codegen-inputs';
import type { SliceProgram } from './slice-program';

/** Stands for a style sheet until the module is emitted. */
const SHEET_MARK = '\0';

/** Angular's compiler over the program of a build, ready for the modules of its slices. */
export class SliceCompiler {
  readonly angular: NgInternals;
  readonly codegen: CodegenInputReader;
  readonly emitter: Emitter;
  private readonly stylesToBundle: ((file: ts.SourceFile) => Promise<ComponentStyle[]>) | undefined;
  private readonly resources: Resources;
  private readonly sheets = new Map<string, string>();
  private readonly styled = new Set<string>();
  private transformers: ts.CustomTransformers | undefined;

  constructor(
    readonly slice: SliceProgram,
    isWhole = false,
  ) {
    const { workspace, program, options } = slice;
    const { root, files, target } = workspace;
    this.resources = new Resources(files, {
      find: target.findResource,
      skips: (module, url) => this.angular.analysis.scopeOnly.has(module) && isSheet(url),
      standInFor: (path) => {
        if (!isSheet(path)) return undefined;
        const mark = SHEET_MARK + relativePath(root, path);
        this.sheets.set(mark, path);
        return mark;
      },
    });
    this.angular = new NgInternals(slice, this.resources.attachTo(workspace.createHost()), isWhole);
    this.stylesToBundle = target.hookAnalysis?.(this.angular.compilation, this.angular.analysis);
    this.emitter = target.createEmitter({
      root,
      files,
      program,
      options,
      host: workspace.createHost(),
    });
    this.codegen = new CodegenInputReader(slice, this.angular.inputs, this.emitter);
  }

  /** Takes on the modules, unless it has met one of them already and left out its templates. */
  accepts(paths: readonly string[], { scopes }: Slice): boolean {
    const { analysis } = this.angular;
    if (paths.some((path) => analysis.scopeOnly.has(path))) return false;
    for (const path of paths) analysis.wanted.add(path);
    analysis.scopes = scopes;
    if (scopes) this.angular.libraries.follow(scopes.libraries);
    return true;
  }

  analyse(path: string): void {
    this.angular.analysis.analyse(this.slice.fileAt(path));
  }

  async analysisOf(path: string): Promise<Tracked<Analysis>> {
    const { slice } = this;
    const { hash, styles } = slice.workspace;
    const file = slice.fileAt(path);
    if (this.angular.templatesIn(file).some((text) => this.sheets.has(text))) {
      throw new CannotSlice('one of its templates is named like a style sheet');
    }
    const bundled = await this.stylesToBundle?.(file);
    if (bundled?.some(({ sheet }) => sheet !== undefined && !isSheet(sheet)))
      throw new CannotSlice('one of its style sheets is of an unknown kind');
    const directory = dirname(path);
    const dependencies = this.dependenciesOf(file, this.resources.askedFor(path));
    const value = {
      // Without the places where a resource was not, which depend on how deep the checkout lies.
      resourcesHash: hash(JSON.stringify(dependencies.filter(([, , state]) => state !== ''))),
      sheets: this.resources
        .usedBy(path)
        .filter(isSheet)
        .map((sheet) => relativePath(directory, sheet)),
      inlineStyles:
        styles.inlineStyleLanguage === 'css' ? [] : inlineStylesIn(this.angular.compilation, file),
      bundled,
      classes: this.angular.classesIn(file, {
        hash,
        addressOf: (node) => slice.addressOf(node),
        addressesBehind: (name) => slice.addressesBehind(name),
        specifierOf: (name) => slice.specifierOf(name),
        ownerOf: (module) => slice.ownerOf(module),
      }),
    };
    return { value, dependencies };
  }

  /** It assumes that no import closes a cycle: only the planner, which has all usages, can tell. */
  usage(path: string): Tracked<Usage> {
    const { slice, angular } = this;
    const file = slice.fileAt(path);
    angular.analysis.resolve(file);
    const uses = angular.inputs.usedBy(file).map(({ node }) => slice.addressOf(node));
    const value = {
      uses,
      boundNames: angular.boundNamesIn(file),
      imports: angular.importsIn(file).map(({ files, avoidsCycles }) => ({
        // Typings are in no cycle, so it only matters that there are some.
        files: [
          ...new Set(files.map((it) => (it.isDeclarationFile ? '' : slice.nameOf(it.fileName)))),
        ],
        avoidsCycles,
      })),
      scope: slice.workspace.hash(
        JSON.stringify([uses, angular.scopesIn(file), this.codegen.matchesIn(file)]),
      ),
    };
    return { value, dependencies: this.dependenciesOf(file, new Recorder(slice.workspace.files)) };
  }

  /** For a module that is resolved, or a declaration file. */
  matchesIn(path: string): Matches | undefined {
    const { slice, angular } = this;
    const file = slice.fileAt(path);
    const used = angular.matchesIn(file);
    if (!used) return undefined;
    const uses = used.map((all) => all.map((node) => slice.addressOf(node)));
    return {
      uses: uses.flat(),
      scope: slice.workspace.hash(JSON.stringify([uses, angular.scopesIn(file)])),
    };
  }

  hasErrorInMetadata(path: string): boolean {
    return this.angular.metadataDiagnostics(this.slice.fileAt(path)).some(isError);
  }

  emit(path: string, assets: ModuleAssets): OutputFile[] {
    const { slice } = this;
    this.putStylesIn(path, assets);
    this.transformers ??= this.angular.transformers();
    const files = this.emitter.emit(slice.fileAt(path), this.transformers, assets);
    if (files.length === 0 && hasOutput(path, slice.options))
      throw new CannotSlice(
        `its slice gave no output for ${relativePath(slice.workspace.root, path)}`,
      );
    return files;
  }

  /** Comes after the module's check, whose result must be the same whatever its styles. */
  putStylesIn(path: string, { sheets, inlineStyles }: ModuleAssets): void {
    if (this.styled.size === this.styled.add(path).size) return;
    replaceStyles(this.angular.compilation, this.slice.fileAt(path), ({ text, template }) => {
      const sheet = this.sheets.get(text);
      return sheet === undefined
        ? (inlineStyles.get(inlineStyleKey(text, template)) ?? inlineStyles.get(text) ?? text)
        : (sheets.get(sheet) ?? this.slice.workspace.files.textOf(sheet) ?? '');
    });
  }

  /** Angular writes an import from wherever it met a neighbour of the class, and searches that module for it. */
  recordExportNames(file: ts.SourceFile, recorder: Recorder): void {
    for (const { node, bestGuessOwningModule: owner } of this.angular.ownedImportsOf(file)) {
      const importer = this.slice.nameOf(owner!.resolutionContext);
      if (importer && !owner!.specifier.startsWith('@angular/'))
        recorder.dependOn(
          'export names',
          JSON.stringify([importer, owner!.specifier, this.slice.addressOf(node)]),
        );
    }
  }

  private dependenciesOf(file: ts.SourceFile, recorder: Recorder): Dependency[] {
    this.recordExportNames(file, recorder);
    // After an error Angular leaves its work unfinished, and the cause may lie in any file.
    if (this.hasErrorInMetadata(file.fileName)) recorder.dependOn('program');
    return recorder.dependenciesFrom(dirname(file.fileName));
  }
}

/** JSON is only copied, to an `outDir`; and TypeScript leaves out one that would land on itself. */
const hasOutput = (path: string, options: ts.CompilerOptions): boolean =>
  !options.noEmit && !path.endsWith('.json');
