import { type Facts, subjectOf, type Use } from 'angular-build-cache/internal';
import ts from 'typescript';
import type { NgInternals, UsedClass } from './internals';
import { describeStructure, targetOf } from './structure';
import { contains } from './surface';
import type { Workspace } from './workspace';

export interface Findings {
  readonly facts: Facts;
  /** `ngc` finds these only as it emits. */
  readonly declarationErrors: readonly ts.Diagnostic[];
}

/** Finds what the output of a module takes from other files, without compiling its templates. */
export class FactFinder {
  private readonly found = new Map<ts.SourceFile, Findings>();
  private takenNames: string | undefined;

  constructor(
    private readonly workspace: Workspace,
    private readonly program: ts.Program,
    private readonly angular: NgInternals,
  ) {}

  /** Must come before Angular emits the file, which changes the analysis. */
  of(file: ts.SourceFile): Findings {
    let findings = this.found.get(file);
    if (!findings) this.found.set(file, (findings = this.find(file)));
    return findings;
  }

  /** The files that a reason may name: those that declare what this one imports or evaluates. */
  sourcesOf(file: ts.SourceFile): string[] {
    const checker = this.program.getTypeChecker();
    const declarations = aliasesIn(file, checker).map(
      (alias) => targetOf(alias, checker).declarations?.[0],
    );
    const paths = declarations.flatMap(
      (declaration) => declaration?.getSourceFile().fileName ?? [],
    );
    const all = new Set([...paths, ...this.angular.evaluatedFor(file)]);
    return [...all].filter((path) => path !== file.fileName);
  }

  toUse({ node, ...rest }: UsedClass): Use {
    const file = subjectOf(this.workspace.root, node.getSourceFile().fileName);
    return { name: node.name?.getText() ?? '', file, ...rest };
  }

  private find(file: ts.SourceFile): Findings {
    const { root, hash } = this.workspace;
    const checker = this.program.getTypeChecker();
    const fieldsOf = (value: object): [string, unknown][] => this.angular.fieldsOf(value);
    const fingerprint = (data: unknown): string =>
      hash(describeStructure(data, { root, file, checker, fieldsOf }));
    const { metadata, scope } = this.angular.compileInputsOf(file);
    const used = this.angular
      .usedBy(file)
      .flatMap(({ eager, deferred }) => [...eager, ...deferred]);
    const plain = this.emitWithoutAngular(file);
    // Angular keeps the type of an injected parameter as a value only if it is one.
    const values = contains(file, ts.isDecorator)
      ? aliasesIn(file, checker).map((it) => !!(targetOf(it, checker).flags & ts.SymbolFlags.Value))
      : [];
    return {
      facts: {
        uses: used.map((use) => this.toUse(use)),
        remoteScoping: fingerprint(this.angular.remoteScopingOf(file)),
        metadata: fingerprint(metadata),
        scope: fingerprint(scope),
        javascript: hash(
          [file.impliedNodeFormat, this.namesTakenByGlobals(file), values, plain.javascript].join(),
        ),
        declarations: hash(plain.declarations),
      },
      declarationErrors: plain.diagnostics,
    };
  }

  /**
   * TypeScript's own output shows exactly what it takes from other files: const enums, imports that
   * it drops, inferred types. It is skipped where `isolatedModules` promises there is nothing.
   */
  private emitWithoutAngular(file: ts.SourceFile): {
    javascript: string;
    declarations: string;
    diagnostics: readonly ts.Diagnostic[];
  } {
    const options = this.program.getCompilerOptions();
    const isIsolated =
      (options.isolatedModules || options.verbatimModuleSyntax) &&
      !options.emitDecoratorMetadata &&
      // A member of an enum is still folded from imported constants, and an alias may be dropped.
      !contains(file, (node) => ts.isEnumDeclaration(node) || ts.isImportEqualsDeclaration(node));
    const written = { javascript: '', declarations: '' };
    if (isIsolated && !options.declaration) return { ...written, diagnostics: [] };
    const write: ts.WriteFileCallback = (path, text) => {
      if (path.endsWith('.map')) return;
      written[/\.d\.[cm]?ts$/.test(path) ? 'declarations' : 'javascript'] = text;
    };
    const { diagnostics } = this.program.emit(file, write, undefined, isIsolated);
    return { ...written, diagnostics };
  }

  /** TypeScript avoids global names when it makes up one, such as `_a` or `Card_1`. */
  private namesTakenByGlobals(file: ts.SourceFile): string {
    this.takenNames ??= this.program
      .getTypeChecker()
      .getSymbolsInScope(this.program.getSourceFiles()[0] ?? file, ts.SymbolFlags.All)
      .filter(({ name }) => /^_[a-z0-9]|_\d+$/.test(name))
      .filter(({ declarations }) => !declarations?.every(isLocalToModule))
      .map(({ name }) => name)
      .sort()
      .join();
    return this.takenNames;
  }
}

const isLocalToModule = (declaration: ts.Node): boolean =>
  ts.isExternalModule(declaration.getSourceFile()) &&
  !ts.findAncestor(declaration, ({ flags }) => !!(flags & ts.NodeFlags.GlobalAugmentation));

/** The names that a file imports or re-exports. */
function aliasesIn(file: ts.SourceFile, checker: ts.TypeChecker): ts.Symbol[] {
  const aliases: ts.Symbol[] = [];
  const visit = (node: ts.Node): void => {
    const isAlias = ts.isImportOrExportSpecifier(node) || ts.isImportClause(node);
    const symbol = isAlias && node.name && checker.getSymbolAtLocation(node.name);
    if (symbol) aliases.push(symbol);
    ts.forEachChild(node, visit);
  };
  file.statements
    .filter((it) => ts.isImportDeclaration(it) || ts.isExportDeclaration(it))
    .forEach(visit);
  return aliases;
}
