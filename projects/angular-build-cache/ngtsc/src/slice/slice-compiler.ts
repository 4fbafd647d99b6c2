import {
  type Analysis,
  CannotSlice,
  type ComponentStyle,
  type Emit,
  type EmitInput,
  inlineStyleKey,
  relativePath,
  type Slice,
  type Tie,
  type Usage,
} from 'angular-build-cache/internal';
import { dirname } from 'pathe';
import type ts from 'typescript';
import { isError } from '../diagnostics';
import { NgInternals } from '../internals/angular';
import { inlineStylesIn, replaceStyles, stylesIn } from '../internals/component-styles';
import { collectInto } from '../outputs';
import { Resources } from '../resources';
import { CliEmitter } from './cli-emitter';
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
  readonly cli: CliEmitter | undefined;
  private readonly resources: Resources;
  private readonly sheets = new Map<string, string>();
  private readonly styled = new Set<string>();
  private transformers: ts.CustomTransformers | undefined;

  constructor(
    readonly slice: SliceProgram,
    isWhole = false,
  ) {
    const { workspace } = slice;
    this.resources = new Resources(workspace.files, {
      looksBesideOnly: slice.isForCli,
      skips: (module, url) => this.angular.analysis.lent.has(module) && isSheet(url),
      standInFor: (path) => {
        if (!isSheet(path)) return undefined;
        const mark = SHEET_MARK + relativePath(workspace.root, path);
        this.sheets.set(mark, path);
        return mark;
      },
    });
    this.angular = new NgInternals(slice, this.resources.attachTo(workspace.createHost()), isWhole);
    this.cli = workspace.cli && new CliEmitter(slice, workspace.cli.tools);
    this.facts = new FactFinder(slice, this.angular.inputs, this.cli);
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
      ...(this.cli && { bundled: this.stylesToBundle(file) }),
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
    const { root } = slice.workspace;
    const file = slice.fileAt(path);
    const { facts } = this.facts.of(file);
    const sources = this.facts.sourcesOf(file);
    this.putStylesIn(path, input);
    const former =
      input.formerFacts.length > 0
        ? input.formerFacts.indexOf(formerFactsOf(file, this.facts, slice))
        : -1;
    if (former >= 0) return { files: former, facts, sources };

    const files: [string, string][] = [];
    this.transformers ??= angular.transformers();
    if (this.cli) {
      const code = this.cli.emit(file, this.transformers, input.workers);
      if (code !== undefined) files.push([relativePath(root, path), code]);
    } else {
      const write = collectInto(files, root);
      const { diagnostics } = slice.program.emit(file, write, undefined, false, this.transformers);
      if (diagnostics.length > 0) throw new CannotSlice('it has errors that show only on emit');
    }
    if (files.length === 0 && hasOutput(path, slice.options)) {
      throw new CannotSlice(`its slice gave no output for ${relativePath(root, path)}`);
    }
    return { files, facts, sources };
  }

  /** Comes after the module's facts, which are the same whatever its styles. */
  putStylesIn(path: string, { sheets, inlineStyles }: EmitInput): void {
    if (this.styled.size === this.styled.add(path).size) return;
    replaceStyles(this.angular.compilation, this.slice.fileAt(path), ({ text, template }) => {
      const sheet = this.sheets.get(text);
      return sheet === undefined
        ? (inlineStyles.get(inlineStyleKey(text, this.cli && template)) ?? text)
        : (sheets.get(sheet) ?? this.slice.workspace.files.textOf(sheet) ?? '');
    });
  }

  private stylesToBundle(file: ts.SourceFile): ComponentStyle[] {
    const fromFolder = (path: string): string => relativePath(dirname(file.fileName), path);
    return stylesIn(this.angular.compilation, file).map(({ className, text, order, template }) => {
      if (order !== undefined)
        return { className, text, order, template: template && fromFolder(template) };
      const sheet = this.sheets.get(text);
      if (sheet === undefined)
        throw new CannotSlice('one of its style sheets is of an unknown kind');
      return { className, sheet: fromFolder(sheet) };
    });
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
