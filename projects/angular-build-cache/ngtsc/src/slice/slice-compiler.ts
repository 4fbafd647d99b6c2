import {
  type Analysis,
  CannotSlice,
  type Emit,
  type EmitInput,
  relativePath,
  type Slice,
  type Tie,
  type Usage,
} from 'angular-build-cache/internal';
import { dirname } from 'pathe';
import type ts from 'typescript';
import { isError } from '../diagnostics';
import { NgInternals } from '../internals/angular';
import { inlineStylesIn, replaceStyles } from '../internals/component-styles';
import { collectInto } from '../outputs';
import { Resources } from '../resources';
import { FactFinder } from './facts';
import { formerFactsOf } from './format-1';
import type { SliceProgram } from './slice-program';

/** Stands for a style sheet until the module is emitted. */
const SHEET_MARK = '\0';

/** The answer holds for this very program alone. */
export const WHOLE_PROGRAM_TIE: Tie = ['program', '', ''];

/** Angular's compiler over the program of a build, ready to answer for the modules that it wants. */
export class SliceCompiler {
  readonly angular: NgInternals;
  readonly facts: FactFinder;
  private readonly resources: Resources;
  private readonly sheets = new Map<string, string>();
  private transformers: ts.CustomTransformers | undefined;

  constructor(
    readonly slice: SliceProgram,
    isWhole = false,
  ) {
    const { workspace } = slice;
    this.resources = new Resources(workspace.files, {
      skips: (module, url) => this.angular.analysis.lent.has(module) && isSheet(url),
      standInFor: (path) => {
        if (!isSheet(path)) return undefined;
        const mark = SHEET_MARK + relativePath(workspace.root, path);
        this.sheets.set(mark, path);
        return mark;
      },
    });
    this.angular = new NgInternals(slice, this.resources.attachTo(workspace.createHost()), isWhole);
    this.facts = new FactFinder(slice, this.angular.inputs);
  }

  /** Takes on the modules, unless it has met one of them already and left out its templates. */
  accepts(paths: readonly string[], { scopes }: Slice): boolean {
    const { analysis } = this.angular;
    if (paths.some((path) => analysis.lent.has(path))) return false;
    for (const path of paths) analysis.wanted.add(path);
    analysis.scopes = scopes;
    if (scopes) this.angular.libraries.follow(scopes.libraries);
    return true;
  }

  analyse(path: string): Analysis {
    const { slice } = this;
    const { hash, styles } = slice.workspace;
    const file = slice.fileAt(path);
    this.angular.analysis.analyse(file);
    if (this.angular.templatesIn(file).some((text) => this.sheets.has(text))) {
      throw new CannotSlice('one of its templates is named like a style sheet');
    }
    const directory = dirname(path);
    const probes = this.resources.askedFor(path).probesFrom(directory);
    return {
      probes,
      // Without the places where a resource was not, which depend on how deep the checkout lies.
      resources: hash(JSON.stringify(probes.filter(([, , answer]) => answer !== ''))),
      sheets: this.resources
        .usedBy(path)
        .filter(isSheet)
        .map((sheet) => relativePath(directory, sheet)),
      inlineStyles:
        styles.inlineStyleLanguage === 'css' ? [] : inlineStylesIn(this.angular.compilation, file),
      classes: this.angular.classesIn(file, {
        hash,
        addressOf: (node) => slice.addressOf(node),
        addressesBehind: (name) => slice.addressesBehind(name),
        ownerOf: (module) => slice.ownerOf(module),
      }),
      ties: this.tiesOf(file),
    };
  }

  /** It takes no import for a cycle, as only the planner can tell from the answers for all modules. */
  usage(path: string): Usage {
    const { slice, angular } = this;
    const file = slice.fileAt(path);
    angular.analysis.resolve(file);
    const uses = angular.inputs.usedBy(file).map(({ node }) => slice.addressOf(node));
    return {
      uses,
      readsByKey: angular.templatesIn(file).some(mayReadByKey),
      imports: angular.importsIn(file).map(({ files, avoidsCycles }) => ({
        // Typings are in no cycle, so it only matters that there are some.
        files: [
          ...new Set(files.map((it) => (it.isDeclarationFile ? '' : slice.nameOf(it.fileName)))),
        ],
        avoidsCycles,
      })),
      scope: slice.workspace.hash(
        JSON.stringify([uses, angular.scopesIn(file), this.facts.matchesIn(file)]),
      ),
      ties: this.tiesOf(file),
    };
  }

  emit(path: string, input: EmitInput): Emit {
    const { slice, angular } = this;
    const { root, files: disk } = slice.workspace;
    const file = slice.fileAt(path);
    const { facts } = this.facts.of(file);
    const sources = this.facts.sourcesOf(file);
    replaceStyles(angular.compilation, file, (style) => {
      const sheet = this.sheets.get(style);
      return sheet === undefined
        ? (input.inlineStyles.get(style) ?? style)
        : (input.sheets.get(sheet) ?? disk.textOf(sheet) ?? '');
    });
    const former =
      input.formerFacts.length > 0
        ? input.formerFacts.indexOf(formerFactsOf(file, this.facts, slice))
        : -1;
    if (former >= 0) return { files: former, facts, sources };

    const files: [string, string][] = [];
    this.transformers ??= angular.transformers();
    const result = slice.program.emit(
      file,
      collectInto(files, root),
      undefined,
      false,
      this.transformers,
    );
    if (result.diagnostics.length > 0)
      throw new CannotSlice('it has errors that show only on emit');
    if (files.length === 0 && hasOutput(path, slice.options)) {
      throw new CannotSlice(`its slice gave no output for ${relativePath(root, path)}`);
    }
    return { files, facts, sources };
  }

  /** After an error Angular leaves its work unfinished, and the cause may lie in any file. */
  private tiesOf(file: ts.SourceFile): Tie[] {
    return this.angular.metadataDiagnostics(file).some(isError) ? [WHOLE_PROGRAM_TIE] : [];
  }
}

/** Any bracket may be one, but for those of a binding such as `[(value)]=`. */
const mayReadByKey = (template: string): boolean =>
  template.replace(/\s\[\(?[\w.@%$-]+\)?\]=(?!=)/g, '').includes('[');

const isSheet = (path: string): boolean => /\.(css|s[ac]ss|less)$/.test(path);

/** JSON is only copied, to an `outDir`; and TypeScript leaves out one that would land on itself. */
const hasOutput = (path: string, options: ts.CompilerOptions): boolean =>
  !options.noEmit && !path.endsWith('.json');
