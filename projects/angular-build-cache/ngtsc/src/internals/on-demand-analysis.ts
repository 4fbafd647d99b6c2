import type { DecoratedClass, ScopeIndex } from 'angular-build-cache/internal';
import type ts from 'typescript';
import { topLevelNameOf } from '../syntax';
import {
  type ClassRecord,
  type Compilation,
  type ComponentHandler,
  isComponent,
  recordsIn,
  type Ref,
  type Trait,
} from './angular-shapes';
import { expectShape, precede, withMethods } from './shape';

export interface AddedImports {
  readonly files: ts.SourceFile[];
  avoidsCycles: boolean;
}

/**
 * Has Angular analyse a file only when it asks for the metadata of a class there. Such a file only
 * puts its classes into a scope, so its templates and styles are not even read.
 */
export class OnDemandAnalysis {
  readonly components: ComponentHandler;
  /** Set before a scope is first asked for. */
  scopes: ScopeIndex | undefined;
  /** Paths of the files that results are wanted for, and which so must be analysed in full. */
  readonly wanted = new Set<string>();
  /** Paths of the files that were analysed only for a scope. */
  readonly scopeOnly = new Set<string>();
  /** The files whose analysis asked for a class that comes later in the program, and so found none. */
  readonly askedAhead = new Set<ts.SourceFile>();
  private readonly underway: ts.SourceFile[] = [];
  private readonly analysed = new Set<ts.SourceFile>();
  /** Per resolved trait, the state that it can be resolved from once more. */
  private readonly resolved = new Map<Trait, number>();
  private readonly imports = new Map<ts.Node, AddedImports>();
  private resolving: AddedImports & { closesCycle: boolean } = {
    files: [],
    avoidsCycles: false,
    closesCycle: false,
  };

  constructor(
    private readonly compilation: Compilation,
    private readonly files: {
      fileAt(path: string): ts.SourceFile;
      positionOf(file: ts.SourceFile): number;
    },
    /** Every file will be analysed and resolved in the program's order, so Angular needs no help. */
    readonly isWhole: boolean,
  ) {
    const { traitCompiler } = compilation;
    withMethods<typeof traitCompiler>(traitCompiler, 'traitCompiler', ['analyzeSync', 'resolve']);
    expectShape(traitCompiler.exportStatements instanceof Map, 'exportStatements');
    this.components = traitCompiler.handlers?.find((handler) =>
      isComponent({ handler }),
    ) as ComponentHandler;
    expectShape(this.components?.preanalyzeTemplateCache instanceof Map, 'component handler');
    if (isWhole) return;
    this.analyseWhenAsked();
    this.takeOverCycles();
  }

  get isUnderway(): boolean {
    return this.underway.length > 0;
  }

  analyse(file: ts.SourceFile): void {
    if (this.analysed.has(file)) return;
    this.analysed.add(file);
    if (!this.wanted.has(file.fileName) && this.scopes) this.scopeOnly.add(file.fileName);
    this.underway.push(file);
    this.compilation.traitCompiler.analyzeSync(file);
    this.underway.pop();
  }

  /** Resolves the scopes of a file's classes, and again those that turn out to close a cycle. */
  resolve(file: ts.SourceFile, cyclic: readonly number[] = []): void {
    this.analyse(file);
    recordsIn(this.compilation, file).forEach((record, index) => {
      const isNew = record.traits.some((trait) => !this.resolved.has(trait));
      const closesCycle = cyclic.includes(index);
      if (isNew || (closesCycle && !this.compilation.scopeRegistry.getRemoteScope(record.node))) {
        this.resolveClass(record, closesCycle);
      }
    });
  }

  /** What the record of a component says of its template, unless that is not sound. */
  templateOf(node: ts.ClassDeclaration): DecoratedClass['template'] {
    const name = topLevelNameOf(node);
    const all = this.scopes?.classes.get(node.getSourceFile().fileName) ?? [];
    const known = all.filter((it) => it.name === name);
    return known.length === 1 ? known[0].template : undefined;
  }

  /** For a class that was resolved as if it closed no cycle. */
  importsOf(node: ts.Node): AddedImports {
    return this.imports.get(node) ?? { files: [], avoidsCycles: false };
  }

  private resolveClass(record: ClassRecord, closesCycle: boolean): void {
    for (const trait of record.traits) {
      trait.state = this.resolved.get(trait) ?? trait.state;
      this.resolved.set(trait, trait.state);
    }
    this.resolving = { files: [], avoidsCycles: false, closesCycle };
    const { traitCompiler } = this.compilation;
    const classes = new Map([[record.node, record]]);
    traitCompiler.resolve.call(Object.create(traitCompiler, { classes: { value: classes } }));
    this.imports.set(record.node, this.resolving);
  }

  private analyseWhenAsked(): void {
    const { scopeRegistry } = this.compilation;
    const { localReader } = scopeRegistry;
    const analyseFileOf = (node: ts.Node): void => this.analyse(node.getSourceFile());
    const analyseDeclarersOf = (node: ts.Node): void => {
      for (const path of this.scopes?.declarers.get(node.getSourceFile().fileName) ?? [])
        this.analyse(this.files.fileAt(path));
    };
    withMethods<typeof scopeRegistry>(scopeRegistry, 'scopeRegistry', [
      'assertCollecting',
      'getRemoteScope',
    ]);
    scopeRegistry.assertCollecting = () => undefined;

    const readNgModule = localReader?.getNgModuleMetadata?.bind(localReader);
    precede(localReader, ['getDirectiveMetadata', 'getPipeMetadata'], ({ node }: Ref) =>
      analyseFileOf(node),
    );
    precede(this.components.injectableRegistry, ['getInjectableMeta'], analyseFileOf);
    // A component never imports its NgModule.
    precede(
      scopeRegistry,
      ['getScopeForComponent', 'getDuplicateDeclarations'],
      analyseDeclarersOf,
    );
    const seen = new Set<ts.Node>();
    precede(localReader, ['getNgModuleMetadata'], (ref: Ref) => {
      if (seen.size === seen.add(ref.node).size) return;
      analyseFileOf(ref.node);
      // Its scope is spoilt if another NgModule declares one of its classes too.
      for (const { node } of readNgModule(ref)?.declarations ?? []) analyseDeclarersOf(node);
    });
    const readDirective = localReader.getDirectiveMetadata;
    localReader.getDirectiveMetadata = (ref) =>
      this.comesTooLate(ref.node.getSourceFile()) ? null : readDirective(ref);
    precede(this.components, ['analyze'], (node: ts.ClassDeclaration) =>
      this.standInForTemplate(node),
    );
  }

  /** While it analyses a file of the whole program, Angular knows only those before it. */
  private comesTooLate(file: ts.SourceFile): boolean {
    const asking = this.underway.at(-1);
    const isLater = !!asking && this.files.positionOf(file) > this.files.positionOf(asking);
    if (isLater) this.askedAhead.add(asking);
    return isLater;
  }

  private standInForTemplate(node: ts.ClassDeclaration): void {
    const template = this.scopeOnly.has(node.getSourceFile().fileName) && this.templateOf(node);
    if (!template) return;
    this.components.preanalyzeTemplateCache.set(node, {
      ngContentSelectors: template.slots,
      preserveWhitespaces: template.preserveWhitespaces,
      ...{ content: '', nodes: [], diagNodes: [], errors: null, styles: [], styleUrls: [] },
      declaration: { isInline: true },
    });
  }

  /** Angular would parse all that a used class imports, and could not know of other templates. */
  private takeOverCycles(): void {
    const { cycleAnalyzer } = this.components;
    withMethods<typeof cycleAnalyzer>(cycleAnalyzer, 'cycleAnalyzer', [
      'wouldCreateCycle',
      'recordSyntheticImport',
    ]);
    cycleAnalyzer.recordSyntheticImport = (_from, to) => void this.resolving.files.push(to);
    cycleAnalyzer.wouldCreateCycle = () => {
      this.resolving.avoidsCycles = true;
      return this.resolving.closesCycle ? {} : null;
    };
  }
}
