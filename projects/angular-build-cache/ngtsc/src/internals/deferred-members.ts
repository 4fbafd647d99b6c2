import ts from 'typescript';
import { layoutOf, type MemberList } from '../typings-layout';
import { parseExcerpt, without } from './excerpts';
import { beforeFirstUse, type Field } from './first-use';
import { bind } from './typescript';

// Most of the text of typings is members of classes and interfaces, and an edit needs few of them.
// They are parsed and bound when something first reads them, and are then what they would have been.

type Owner = (ts.ClassDeclaration | ts.InterfaceDeclaration | ts.TypeLiteralNode) & {
  members: ts.NodeArray<ts.Node>;
  flags: ts.NodeFlags;
  symbol: ts.Symbol;
};

/** A program has to know of these before it is checked. */
const IMPORT = /\bimport\s*[(./]/;

/** The symbols of interfaces that have nothing in their tables but deferred members. */
const mergeableLater = new WeakSet<ts.Symbol>();
/** By a checker's merged symbol, the merges of members that it has put off. */
const postponed = new WeakMap<ts.Symbol, (() => void)[]>();

/**
 * Parses and binds typings that have no errors of syntax, and that nobody will check: their JSDoc and
 * the errors that binding finds in members are lost. Gives `undefined` for a file that has to be
 * parsed whole.
 */
export function parseWithDeferredMembers(
  path: string,
  text: string,
  how: ts.CreateSourceFileOptions,
  options: ts.CompilerOptions,
): ts.SourceFile | undefined {
  const { memberLists = [], comments = [] } = layoutOf(text) ?? {};
  const lists = memberLists.filter(({ pos, end }) => !IMPORT.test(text.slice(pos, end)));
  if (lists.length === 0) return undefined;
  const gaps = [...lists, ...comments].sort((a, b) => a.pos - b.pos);
  const parts = without({ pos: 0, end: text.length }, gaps);
  const file = parseExcerpt(path, text, { parts }, how);
  const byStart = new Map(file.statements.flatMap(ownersIn).map((it) => [it.members.pos, it]));
  if (lists.some(({ pos, end }) => byStart.get(pos)?.end !== end + 1)) return undefined;

  const listOf = new Map(lists.map((list) => [byStart.get(list.pos)!, list]));
  const standInFor = (owner: Owner): Owner => parseApart(owner, listOf.get(owner)!, text, how);
  const groups = groupsAmong(new Set(listOf.keys()), file);
  const deferred = new Set(groups.flat());
  for (const owner of listOf.keys())
    if (!deferred.has(owner)) owner.members = standInFor(owner).members;
  bind(file, options);
  for (const group of groups) {
    if (group.every(isPlainInterface)) mergeableLater.add(group[0].symbol);
    const fill = (): void => group.forEach((owner) => adopt(owner, standInFor(owner), options));
    beforeFirstUse(group.flatMap(fieldsFromMembers), fill);
  }
  return file;
}

/**
 * For a checker that is about to `merge` the members of `part` into those of `merged`, as it does at its
 * start for hundreds of interfaces in TypeScript's library. It finds members only through that table,
 * and could report a conflict between deferred ones only in typings that nobody checks.
 */
export function mergeMembersWhenRead(merged: ts.Symbol, part: ts.Symbol, merge: () => void): void {
  if (!mergeableLater.has(part) || !merged.declarations?.every(isUnchecked)) return merge();
  if (!postponed.has(merged)) {
    const merges: (() => void)[] = [];
    beforeFirstUse([[merged, 'members']], () => {
      postponed.delete(merged);
      for (const next of merges) next();
    });
    postponed.set(merged, merges);
  }
  postponed.get(merged)!.push(merge);
}

const isUnchecked = (node: ts.Node): boolean => node.getSourceFile().isDeclarationFile;

/** The table of a generic one has its type parameters, which are also found through their nodes. */
const isPlainInterface = (node: ts.Node): boolean =>
  ts.isInterfaceDeclaration(node) && !node.typeParameters;

function ownersIn(statement: ts.Statement): Owner[] {
  if (ts.isClassDeclaration(statement) || ts.isInterfaceDeclaration(statement))
    return [statement as Owner];
  const type = ts.isVariableStatement(statement) && statement.declarationList.declarations[0].type;
  return type && ts.isTypeLiteralNode(type) ? [type as Owner] : [];
}

const hasModifier = (node: ts.Node, kind: ts.SyntaxKind): boolean =>
  ts.canHaveModifiers(node) && !!node.modifiers?.some((it) => it.kind === kind);

/**
 * The owners whose members can wait. The declarations of one name fill one table in their order, so
 * they wait together or not at all.
 */
function groupsAmong(owners: ReadonlySet<Owner>, { statements }: ts.SourceFile): Owner[][] {
  const byName = new Map<string, ts.Node[]>();
  for (const statement of statements) {
    for (const name of namesOf(statement))
      byName.set(name, [...(byName.get(name) ?? []), statement]);
  }
  return [...owners].flatMap((owner) => {
    const all = [...new Set(namesOf(owner).flatMap((name) => byName.get(name)!))] as Owner[];
    if (all.length <= 1) return [[owner]];
    const canWait = (it: Owner): boolean =>
      owners.has(it) && isPlainInterface(it) && namesOf(it).length === 1;
    return owner === all[0] && all.every(canWait) ? [all] : [];
  });
}

/** Those under which a statement puts members into a table. */
function namesOf(node: ts.Node): string[] {
  const hasMembers =
    ts.isClassDeclaration(node) ||
    ts.isInterfaceDeclaration(node) ||
    ts.isModuleDeclaration(node) ||
    ts.isEnumDeclaration(node);
  if (!hasMembers) return [];
  const name = node.name?.text ?? '';
  return hasModifier(node, ts.SyntaxKind.DefaultKeyword) ? [name, 'default'] : [name];
}

/** Gives a stand-in for the owner, in a file of its own, whose members have their true positions. */
function parseApart(
  owner: Owner,
  { pos, end, comments }: MemberList,
  text: string,
  { languageVersion }: ts.CreateSourceFileOptions,
): Owner {
  // In an exported class, `await` is a keyword.
  const modifier = hasModifier(owner, ts.SyntaxKind.ExportKeyword) ? 'export ' : '';
  const head = ts.isTypeLiteralNode(owner)
    ? 'declare var _: {'
    : `${modifier}${ts.isClassDeclaration(owner) ? 'class' : 'interface'} _ {`;
  const parts = without({ pos, end: end + 1 }, comments);
  const file = parseExcerpt('members.d.ts', text, { head, parts }, { languageVersion });
  const [standIn] = ownersIn(file.statements[0]);
  return Object.assign(standIn, { parent: file });
}

/** The binder takes the stand-in for the owner, and so fills the tables of the owner's symbol. */
function adopt(owner: Owner, standIn: Owner, options: ts.CompilerOptions): void {
  const { symbol } = owner;
  Object.defineProperty(standIn, 'symbol', { get: () => symbol, set: () => undefined });
  // It declares this anew for each class, and would report the first.
  if (ts.isClassDeclaration(owner)) symbol.exports!.delete('prototype' as ts.__String);
  const { flags } = standIn;
  bind(standIn.getSourceFile(), options);
  owner.flags |= standIn.flags & ~flags;
  owner.members = standIn.members;
  for (const member of standIn.members) Object.assign(member, { parent: owner });
}

/** A class has its static members among its exports. The flags of an interface say if it uses `this`. */
const fieldsFromMembers = (owner: Owner): Field[] => [
  [owner, 'members'],
  [owner.symbol, 'members'],
  ...(ts.isClassDeclaration(owner) ? [[owner.symbol, 'exports'] as const] : []),
  ...(ts.isInterfaceDeclaration(owner) ? [[owner, 'flags'] as const] : []),
];
