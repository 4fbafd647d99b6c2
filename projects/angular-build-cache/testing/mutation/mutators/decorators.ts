import ts from 'typescript';
import { decoratorCalls, findAll, nameOf } from '../syntax';
import { insert, removeFromList, swap, type TextEdit } from '../text-edits';
import type { Mutator, Target } from './mutator';
import { addToListField, fieldOf, setField } from './object-fields';
import { sitesAt } from './sites';

type Metadata = ts.ObjectLiteralExpression;

const DIRECTIVES = ['Component', 'Directive'];
const DECLARABLES = [...DIRECTIVES, 'Pipe'];
const ALL = [...DECLARABLES, 'NgModule', 'Injectable', 'Input'];

const metadataOf = (file: ts.SourceFile, decorators: string[]): Metadata[] =>
  decoratorCalls(file, decorators).flatMap((call) =>
    call.arguments.filter(ts.isObjectLiteralExpression),
  );

const listItemsOf = (file: ts.SourceFile): ts.Expression[] =>
  metadataOf(file, ALL)
    .flatMap((metadata) => findAll(metadata, ts.isArrayLiteralExpression))
    .flatMap(({ elements }) => [...elements]);

const listOf = (item: ts.Expression): ts.NodeArray<ts.Expression> =>
  (item.parent as ts.ArrayLiteralExpression).elements;

function anyProperty(metadata: Metadata, { dice, borrowName }: Target): string {
  const { members } = ts.findAncestor(metadata, ts.isClassLike)!;
  const names = members.filter(ts.isPropertyDeclaration).flatMap((it) => nameOf(it) ?? []);
  return dice.pick(names) ?? borrowName('member');
}

function otherSelector(metadata: Metadata, { dice, borrowName }: Target): string {
  const old = fieldOf(metadata, 'selector')?.initializer;
  const added = dice.oneIn(2) ? borrowName('element') : `[${borrowName('binding')}]`;
  if (!old || !ts.isStringLiteralLike(old)) return added;
  return dice.pick([added, `${old.text}, ${added}`, `${old.text}:not(${added})`, 'app-renamed']);
}

/** Adds a class of another module to a list, and imports it unless the file has that name. */
function addClass(
  target: Target,
  sort: 'angularClass' | 'directive',
  add: (name: string) => TextEdit,
): TextEdit[] {
  const other = target.borrowImport(sort);
  if (!other) return [];
  const isKnown = findAll(target.file, ts.isIdentifier).some(({ text }) => text === other.name);
  const statement = `import { ${other.name} } from '${other.from}';\n`;
  return [add(other.name), ...(isKnown ? [] : [insert(0, statement)])];
}

export const DECORATOR_MUTATORS = {
  'drop a field of a decorator': ({ file }) =>
    sitesAt(
      metadataOf(file, ALL).flatMap(({ properties }) => [...properties]),
      (field) => [removeFromList(field, (field.parent as Metadata).properties)],
    ),

  'change a selector': (target) =>
    sitesAt(metadataOf(target.file, DIRECTIVES), (metadata) => [
      setField(metadata, 'selector', JSON.stringify(otherSelector(metadata, target))),
    ]),

  'set exportAs': ({ file, borrowName }) =>
    sitesAt(metadataOf(file, DIRECTIVES), (metadata) => [
      setField(metadata, 'exportAs', `'${borrowName('binding')}'`),
    ]),

  'change the name or purity of a pipe': ({ file, dice }) =>
    sitesAt(metadataOf(file, ['Pipe']), (metadata) => [
      dice.oneIn(2)
        ? setField(metadata, 'name', dice.pick([`'renamed'`, `'async'`, `'date'`]))
        : setField(metadata, 'pure', 'false'),
    ]),

  'make standalone or not': ({ file }) =>
    sitesAt(metadataOf(file, DECLARABLES), (metadata) => {
      const old = fieldOf(metadata, 'standalone')?.initializer.getText();
      return [setField(metadata, 'standalone', String(old === 'false'))];
    }),

  'add to inputs or outputs': (target) =>
    sitesAt(metadataOf(target.file, DIRECTIVES), (metadata) => {
      const [name, alias] = [anyProperty(metadata, target), target.borrowName('binding')];
      const [list, item] = target.dice.pick([
        ['inputs', `'${name}'`],
        ['inputs', `'${name}: ${alias}'`],
        ['inputs', `{ name: '${name}', required: true }`],
        ['outputs', `'${name}: ${alias}'`],
      ]);
      return [addToListField(metadata, list, item)];
    }),

  'add to the imports of a component': (target) =>
    sitesAt(metadataOf(target.file, ['Component']), (metadata) =>
      addClass(target, 'angularClass', (name) => addToListField(metadata, 'imports', name)),
    ),

  'add to a list of an NgModule': (target) =>
    sitesAt(metadataOf(target.file, ['NgModule']), (metadata) => {
      const list = target.dice.pick(['imports', 'declarations', 'exports']);
      return addClass(target, 'angularClass', (name) => addToListField(metadata, list, name));
    }),

  'add a host directive': (target) =>
    sitesAt(metadataOf(target.file, DIRECTIVES), (metadata) =>
      addClass(target, 'directive', (name) => {
        const withInput = `{ directive: ${name}, inputs: ['${target.borrowName('binding')}'] }`;
        return addToListField(metadata, 'hostDirectives', target.dice.oneIn(4) ? withInput : name);
      }),
    ),

  'drop from a list in a decorator': ({ file }) =>
    sitesAt(listItemsOf(file), (item) => [removeFromList(item, listOf(item))]),

  'reorder a list in a decorator': ({ file, dice }) =>
    sitesAt(listItemsOf(file), (item) => {
      const other = dice.pick(listOf(item).filter((it) => it !== item));
      return other ? swap(item, other) : [];
    }),
} satisfies Record<string, Mutator>;
