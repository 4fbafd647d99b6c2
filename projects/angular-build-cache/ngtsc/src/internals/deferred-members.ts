import ts from 'typescript';
import { type MemberList, memberListsIn } from '../member-lists';
import { bind } from './typescript';

// Most of the text of typings is members of classes and interfaces, and an edit needs few of them.
// They are parsed and bound when something first reads them, and are then what they would have been.

type Owner = (ts.ClassDeclaration | ts.InterfaceDeclaration) & {
  members: ts.NodeArray<ts.Node>;
  flags: ts.NodeFlags;
  symbol: ts.Symbol;
};

/** A program has to know of these before it is checked. */
const IMPORT = /\bimport\s*[(./]/;

/**
 * Parses and binds typings that have no errors of syntax, and that nobody will check: the errors that
 * binding finds in members are lost. Gives `undefined` for a file that has to be parsed whole.
 */
export function parseWithDeferredMembers(
  path: string,
  text: string,
  how: ts.CreateSourceFileOptions,
  options: ts.CompilerOptions,
): ts.SourceFile | undefined {
  const lists = memberListsIn(text).filter(({ pos, end }) => !IMPORT.test(text.slice(pos, end)));
  if (lists.length === 0) return undefined;
  const file = ts.createSourceFile(path, blanked(text, lists), how);
  file.text = text;
  const byStart = new Map(file.statements.filter(isOwner).map((it) => [it.members.pos, it]));
  if (lists.some(({ pos, end }) => byStart.get(pos)?.end !== end + 1)) return undefined;

  const counts = countByName(file);
  const deferred: [Owner, MemberList][] = [];
  for (const list of lists) {
    const owner = byStart.get(list.pos)!;
    // The declarations of one name fill its table of members in their order.
    if (namesOf(owner).some((name) => counts.get(name)! > 1))
      owner.members = parseApart(owner, list, text, how).members;
    else deferred.push([owner, list]);
  }
  bind(file, options);
  for (const [owner, list] of deferred) {
    const fill = (): void => adopt(owner, parseApart(owner, list, text, how), options);
    beforeFirstUse(fieldsFromMembers(owner), fill);
  }
  return file;
}

const isOwner = (node: ts.Node): node is Owner =>
  ts.isClassDeclaration(node) || ts.isInterfaceDeclaration(node);

const hasModifier = (node: ts.HasModifiers, kind: ts.SyntaxKind): boolean =>
  !!node.modifiers?.some((it) => it.kind === kind);

/** All else keeps its position. */
function blanked(text: string, lists: readonly MemberList[]): string {
  const parts = lists.map(
    ({ pos, end }, index) => text.slice(lists[index - 1]?.end, pos) + ' '.repeat(end - pos),
  );
  return parts.join('') + text.slice(lists.at(-1)!.end);
}

/** How many declarations with members each name has. */
function countByName({ statements }: ts.SourceFile): Map<string, number> {
  const counts = new Map<string, number>();
  for (const it of statements) {
    if (isOwner(it) || ts.isModuleDeclaration(it) || ts.isEnumDeclaration(it))
      for (const name of namesOf(it)) counts.set(name, (counts.get(name) ?? 0) + 1);
  }
  return counts;
}

const namesOf = (node: Owner | ts.ModuleDeclaration | ts.EnumDeclaration): string[] => [
  node.name?.text ?? '',
  ...(hasModifier(node, ts.SyntaxKind.DefaultKeyword) ? ['default'] : []),
];

/** Gives a stand-in for the owner, in a file of its own, whose members have their true positions. */
function parseApart(
  owner: Owner,
  { pos, end }: MemberList,
  text: string,
  how: ts.CreateSourceFileOptions,
): Owner {
  // In an exported class, `await` is a keyword.
  const modifier = hasModifier(owner, ts.SyntaxKind.ExportKeyword) ? 'export ' : '';
  const head = `${modifier}${ts.isClassDeclaration(owner) ? 'class' : 'interface'} _ {`;
  const { languageVersion, jsDocParsingMode } = how;
  const file = ts.createSourceFile('members.d.ts', `${head}${text.slice(pos, end)}}`, {
    languageVersion,
    jsDocParsingMode,
  });
  const standIn = file.statements[0] as Owner;
  shift(standIn.members, pos - head.length);
  Object.assign(file, { text });
  return Object.assign(standIn, { parent: file });
}

function shift(members: ts.NodeArray<ts.Node>, offset: number): void {
  const move = (range: ts.TextRange): void => {
    range.pos += offset;
    range.end += offset;
  };
  // The tags of a comment may share a node.
  const moved = new Set<ts.ReadonlyTextRange>();
  const visit = (node: ts.Node): void => {
    if (node.flags & ts.NodeFlags.JSDoc && moved.size === moved.add(node).size) return;
    move(node);
    (node as { jsDoc?: ts.Node[] }).jsDoc?.forEach(visit);
    ts.forEachChild(node, visit, visitAll);
  };
  const visitAll = (nodes: ts.NodeArray<ts.Node>): void => {
    move(nodes);
    nodes.forEach(visit);
  };
  visitAll(members);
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

type Field = readonly [holder: object, name: string];

/** A class has its static members among its exports. The flags of an interface say if it uses `this`. */
const fieldsFromMembers = (owner: Owner): Field[] => [
  [owner, 'members'],
  [owner.symbol, 'members'],
  ts.isClassDeclaration(owner) ? [owner.symbol, 'exports'] : [owner, 'flags'],
];

/** Afterwards they are plain fields again. */
function beforeFirstUse(fields: readonly Field[], prepare: () => void): void {
  const values = fields.map(([holder, name]): unknown => Reflect.get(holder, name));
  const restore = (): void => {
    fields.forEach(([holder, name], index) =>
      Object.defineProperty(holder, name, { value: values[index], writable: true }),
    );
    prepare();
  };
  for (const [holder, name] of fields) {
    Object.defineProperty(holder, name, {
      get: (): unknown => (restore(), Reflect.get(holder, name)),
      set: (value: unknown) => (restore(), Reflect.set(holder, name, value)),
    });
  }
}
