import {
  type Hash,
  hasInferredTypes,
  type Names,
  type Signature,
} from 'angular-build-cache/internal';
import ts from 'typescript';
import { contains, declarationsOf, declaredBy, hasModifier, isAugmentation, walk } from '../syntax';
import { DeclarationReader } from './declarations';
import { keyOf, MentionFinder, type Specifiers } from './mentions';
import { SignatureWriter } from './signature';
import { isOutsideInference } from './visibility';

const listOf = (mentions: readonly string[]): string => [...new Set(mentions)].join(' ');
const isImported = (mention: string): boolean => mention.includes(':');

/** Within an ambient module, such a name is not among the references of the file. */
const namesModule = (node: ts.Node): boolean =>
  ts.isStringLiteral(node) &&
  (ts.isImportDeclaration(node.parent) ||
    ts.isExportDeclaration(node.parent) ||
    ts.isExternalModuleReference(node.parent) ||
    ts.isModuleDeclaration(node.parent));

/** Whether all that a file shows to others goes by the names of its statements. */
export function goesByNames(file: ts.SourceFile): boolean {
  const hoists = (node: ts.Node): boolean =>
    ts.isVariableDeclarationList(node)
      ? !(node.flags & ts.NodeFlags.BlockScoped)
      : !ts.isFunctionLike(node) && !!ts.forEachChild(node, hoists);
  const escapes = (statement: ts.Statement): boolean =>
    ts.isNamespaceExportDeclaration(statement) ||
    (isAugmentation(statement) && !!statement.body && contains(statement.body, namesModule)) ||
    (ts.isExportAssignment(statement) && !!statement.isExportEquals) ||
    (declaredBy(statement).length === 0 && !isAugmentation(statement) && hoists(statement));
  // In JavaScript, assignments anywhere can declare things; and JSX uses names that are not written.
  return (
    /\.[cm]?ts$/.test(file.fileName) && file.statements.length > 0 && !file.statements.some(escapes)
  );
}

/** Reads a module's declarations, exports and mentions from its syntax. */
export class NameReader {
  private readonly declarations: Map<string, ts.Node[]>;
  private readonly finder: MentionFinder;

  constructor(
    private readonly file: ts.SourceFile,
    private readonly specifiers: Specifiers,
    private readonly hash: Hash,
  ) {
    // What a script declares is global.
    this.declarations = ts.isExternalModule(file) ? declarationsOf(file) : new Map();
    this.finder = new MentionFinder(file, specifiers, this.declarations);
  }

  read(isGlobal: boolean): Names {
    const { file, finder } = this;
    const exports = this.exports();
    const code = file.statements.filter((it) => !isImportOrExport(it));
    const mentioned = code.flatMap((statement) => finder.within(statement));
    const inferring = code.flatMap((statement) => finder.within(statement, isOutsideInference));
    const reader = new DeclarationReader(file, finder, this.hash);
    const exportedAs = new Map<string, Names['exports']>();
    for (const it of exports)
      for (const name of it[1].split(' '))
        exportedAs.set(name, [...(exportedAs.get(name) ?? []), it]);
    const declarations = [...this.declarations].map(([name, nodes]) =>
      reader.read(name, nodes, exportedAs.get(name) ?? []),
    );
    return {
      declarations,
      exports,
      stars: file.statements
        .filter(ts.isExportDeclaration)
        .flatMap(({ exportClause, moduleSpecifier, isTypeOnly }): Names['stars'] =>
          exportClause ? [] : [[this.specifiers.get(moduleSpecifier!) ?? -1, isTypeOnly]],
        ),
      ...(isGlobal && { globals: this.globals() }),
      uses: listOf(
        [
          ...finder.imported,
          ...mentioned,
          ...exports.flatMap(([, it]) => it.split(' ')),
          ...this.unnamedUses(),
        ].filter(isImported),
      ),
      infersFrom: declarations.some(hasInferredTypes) ? listOf(inferring.filter(isImported)) : '',
      ...this.readByAngular(mentioned),
    };
  }

  /** A fingerprint of a declaration file without its comments and layout. */
  tokens(): string {
    const { file } = this;
    const writer = new SignatureWriter(file.text, this.finder, () => undefined);
    const directives = [
      file.libReferenceDirectives,
      file.typeReferenceDirectives,
      file.referencedFiles,
    ];
    writer.add([
      directives.map((all) => all.map(({ fileName }) => fileName)),
      file.hasNoDefaultLib,
    ]);
    writer.add(file.moduleName);
    for (const statement of file.statements) writer.write(statement);
    return writer.finish(this.hash)[0];
  }

  private exports(): Names['exports'] {
    const { file, finder } = this;
    const exports = new Map<string, Names['exports'][number]>();
    const add = (name: string, mentions: string[], typeOnly = false): void => {
      const before = exports.get(name)?.[1].split(' ') ?? [];
      exports.set(name, [name, listOf([...before, ...mentions]), typeOnly]);
    };
    const addLocal = (name: string, local: ts.Identifier, typeOnly: boolean): void => {
      const mentions = finder.ofIdentifier(local);
      // A global has no declaration here, but it matters which one it is.
      add(
        name,
        mentions.length > 0 ? mentions : [local.text],
        typeOnly || finder.isImportedAsType(local.text),
      );
    };
    const exportsAll =
      file.isDeclarationFile &&
      !file.statements.some((it) => ts.isExportDeclaration(it) || ts.isExportAssignment(it));

    for (const statement of ts.isExternalModule(file) ? file.statements : []) {
      if (ts.isExportDeclaration(statement)) {
        const { exportClause: clause, moduleSpecifier: from, isTypeOnly } = statement;
        if (clause && ts.isNamespaceExport(clause))
          add(keyOf(clause.name.text), [finder.exportOf(from!, '*')], isTypeOnly);
        for (const it of clause && ts.isNamedExports(clause) ? clause.elements : []) {
          const [name, source] = [keyOf(it.name.text), it.propertyName ?? it.name];
          if (from)
            add(name, [finder.exportOf(from, keyOf(source.text))], isTypeOnly || it.isTypeOnly);
          else addLocal(name, source as ts.Identifier, isTypeOnly || it.isTypeOnly);
        }
      } else if (ts.isExportAssignment(statement)) {
        if (ts.isIdentifier(statement.expression)) addLocal('default', statement.expression, false);
        else add('default', ['default']);
      } else if (ts.isImportEqualsDeclaration(statement)) {
        if (hasModifier(statement, ts.ModifierFlags.Export))
          addLocal(statement.name.text, statement.name, false);
      } else {
        for (const [name, node] of declaredBy(statement)) {
          if (hasModifier(node, ts.ModifierFlags.Default)) add('default', [name]);
          else if (exportsAll || hasModifier(node, ts.ModifierFlags.Export)) add(name, [name]);
        }
      }
    }
    return [...exports.values()];
  }

  private globals(): Signature {
    const { file } = this;
    const isModule = ts.isExternalModule(file);
    const writer = new SignatureWriter(file.text, this.finder, () => undefined);
    writer.add([file.libReferenceDirectives.map(({ fileName }) => fileName), file.hasNoDefaultLib]);
    // A script's code stands for all that may be inferred from it, to the last comma.
    if (!isModule && !file.isDeclarationFile) writer.add(file.text);
    const statements = file.statements.filter((it) => !isModule || isAugmentation(it));
    for (const statement of statements) writer.write(statement);
    const [fingerprint, mentions] = writer.finish(this.hash);
    const ofAugmented = statements.flatMap((it) => this.seenInAugmented(it));
    return [fingerprint, listOf([...(mentions ? mentions.split(' ') : []), ...ofAugmented])];
  }

  /** An augmentation sees the exports of the module that it adds to, and merges into what they lead to. */
  private seenInAugmented(statement: ts.Statement): string[] {
    if (!isAugmentation(statement) || !this.specifiers.has(statement.name)) return [];
    const mentions = [this.finder.exportOf(statement.name, '')];
    walk(statement, (node) => {
      if (ts.isIdentifier(node)) mentions.push(this.finder.exportOf(statement.name, node.text));
      if (node.kind === ts.SyntaxKind.DefaultKeyword)
        mentions.push(this.finder.exportOf(statement.name, 'default'));
    });
    return mentions;
  }

  /** Modules that it depends on without naming anything of theirs; '' is a name that none exports. */
  private unnamedUses(): string[] {
    const augmented = this.file.statements.flatMap((it) => this.seenInAugmented(it));
    // TypeScript itself adds the import of its helpers, which is nowhere in the text.
    const modules = [...this.specifiers.keys()].map((it) =>
      this.finder.exportOf(it, it.pos < 0 ? '*' : ''),
    );
    return [...augmented, ...modules];
  }

  private readByAngular(all: string[]): Pick<Names, 'evaluates' | 'injects'> {
    const [mentions, injected]: string[][] = [[], []];
    walk(this.file, (node) => {
      if (!ts.isClassLike(node) || !contains(node, ts.isDecorator)) return;
      // A nested class may reach anything by way of a local variable.
      if (!ts.isSourceFile(node.parent)) mentions.push(...all);
      walk(node, (part) => {
        const isInjected =
          ts.isParameter(part.parent) &&
          ts.isConstructorDeclaration(part.parent.parent) &&
          part === part.parent.type;
        const isBase = ts.isHeritageClause(part) && part.token === ts.SyntaxKind.ExtendsKeyword;
        if (ts.isDecorator(part) || isBase) mentions.push(...this.finder.within(part));
        if (isInjected) injected.push(...this.finder.within(part));
        return !ts.isBlock(part);
      });
    });
    return { evaluates: listOf(mentions), injects: listOf(injected) };
  }
}

const isImportOrExport = (node: ts.Node): boolean =>
  ts.isImportDeclaration(node) || ts.isExportDeclaration(node);
