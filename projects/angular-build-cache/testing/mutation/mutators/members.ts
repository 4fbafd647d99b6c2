import ts from 'typescript';
import { findAll, findVisible, nameOf } from '../syntax';
import { insert, remove, removeFromList, replace, swap, type TextEdit } from '../text-edits';
import type { Mutator, Target } from './mutator';
import { sitesAt } from './sites';
import { anyType, anyValue, FITS_ALL } from './snippets';

type Container =
  ts.ClassDeclaration | ts.InterfaceDeclaration | ts.TypeLiteralNode | ts.EnumDeclaration;
type Member = ts.ClassElement | ts.TypeElement | ts.EnumMember;

const ACCESS = ['public', 'protected', 'private'];
const MODIFIER_ORDER = [
  ...ACCESS,
  'declare',
  'abstract',
  'static',
  'override',
  'readonly',
  'async',
];

const isContainer = (node: ts.Node): node is Container =>
  ts.isClassDeclaration(node) ||
  ts.isInterfaceDeclaration(node) ||
  ts.isTypeLiteralNode(node) ||
  ts.isEnumDeclaration(node);

const namedIn = ({ members }: Container): Member[] => [...members].filter((it) => nameOf(it));

const membersOf = (file: ts.SourceFile): Member[] =>
  findVisible(file, isContainer).flatMap(namedIn);

const isProperty = (node: ts.Node): node is ts.PropertyDeclaration | ts.PropertySignature =>
  ts.isPropertyDeclaration(node) || ts.isPropertySignature(node);

const isParameterProperty = (node: ts.Node): node is ts.ParameterDeclaration =>
  ts.isParameter(node) && ts.isParameterPropertyDeclaration(node, node.parent);

const classMembersOf = (file: ts.SourceFile): ts.Node[] => [
  ...membersOf(file).filter((member) => ts.isClassDeclaration(member.parent)),
  ...findVisible(file, isParameterProperty),
];

function newMember(container: Container, { dice, borrowName }: Target): string {
  const borrowed = borrowName('member');
  const isTaken = namedIn(container).some((member) => nameOf(member) === borrowed);
  const name = isTaken ? `${borrowed}Too` : borrowed;
  const type = anyType(dice);
  if (ts.isEnumDeclaration(container)) return dice.pick([`${name},`, `${name} = 40,`]);
  if (!ts.isClassDeclaration(container)) {
    return dice.pick([`${name}: ${type};`, `${name}?: ${type};`, `${name}(): ${type};`]);
  }
  return (
    dice.pick(['', '', '', 'private ', 'protected ', 'static ']) +
    dice.pick([
      `${name} = ${anyValue(dice)};`,
      `${name}?: ${type};`,
      `${name}(): ${type} { return ${FITS_ALL}; }`,
      `get ${name}() { return ${anyValue(dice)}; }`,
    ])
  );
}

/** With its uses in the file: an error there would keep Angular from checking any template. */
function rename(member: Member, name: string): TextEdit[] {
  const owners = ['this', nameOf(member.parent)];
  const uses = findAll(member.getSourceFile(), ts.isPropertyAccessExpression).filter(
    (use) => use.name.text === nameOf(member) && owners.includes(use.expression.getText()),
  );
  return [member, ...uses].map((node) => replace(node.name!, name));
}

function reorder(one: Member, other: Member): TextEdit[] {
  if (ts.isEnumMember(one)) return swap(one, other);
  // The last member of a type may lack its separator.
  return swap(one, other).map((edit) => ({ ...edit, text: edit.text.replace(/(?<![;,])$/, ';') }));
}

function toggleModifier(node: ts.Node, modifier: string): TextEdit[] {
  const { modifiers = [] } = node as { modifiers?: readonly ts.ModifierLike[] };
  const keywords = modifiers.filter(ts.isModifier);
  const old = keywords.map((keyword) => keyword.getText());
  const rivals = ACCESS.includes(modifier) ? ACCESS : [modifier];
  const wanted = MODIFIER_ORDER.filter((it) =>
    it === modifier ? !old.includes(it) : old.includes(it) && !rivals.includes(it),
  ).join(' ');
  if (keywords.length > 0) return [{ ...replace(keywords[0], wanted), end: keywords.at(-1)!.end }];
  const decorator = modifiers.at(-1);
  return [decorator ? insert(decorator.end, ` ${wanted}`) : insert(node.getStart(), `${wanted} `)];
}

export const MEMBER_MUTATORS = {
  'add a member': (target) =>
    sitesAt(findVisible(target.file, isContainer), (container) => [
      insert(container.members.pos, ` ${newMember(container, target)}`),
    ]),

  'drop a member': ({ file }) =>
    sitesAt(membersOf(file), (member) => [
      ts.isEnumMember(member) ? removeFromList(member, member.parent.members) : remove(member),
    ]),

  'rename a member': ({ file, dice, borrowName }) =>
    sitesAt(membersOf(file), (member) =>
      rename(member, dice.oneIn(3) ? borrowName('member') : `${nameOf(member)}Renamed`),
    ),

  'reorder members': ({ file, dice }) =>
    sitesAt(membersOf(file), (member) => {
      const others = namedIn(member.parent as Container).filter((other) => other !== member);
      return others.length > 0 ? reorder(member, dice.pick(others)) : [];
    }),

  'make a member optional or required': ({ file }) =>
    sitesAt(membersOf(file).filter(isProperty), (member) => {
      if (member.questionToken) return [remove(member.questionToken)];
      const mark = ts.isPropertyDeclaration(member) && member.exclamationToken;
      return [mark ? replace(mark, '?') : insert(member.name.end, '?')];
    }),

  'change the access to a member': ({ file, dice }) =>
    sitesAt(classMembersOf(file), (member) =>
      toggleModifier(member, dice.pick(['private', 'protected'])),
    ),

  'make a member readonly or writable': ({ file }) =>
    sitesAt(membersOf(file).filter(isProperty), (member) => toggleModifier(member, 'readonly')),

  'make a member static or not': ({ file }) =>
    sitesAt(classMembersOf(file).filter(ts.isClassElement), (member) =>
      toggleModifier(member, 'static'),
    ),
} satisfies Record<string, Mutator>;
