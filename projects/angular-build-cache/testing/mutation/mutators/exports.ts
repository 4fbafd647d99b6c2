import ts from 'typescript';
import { declarationsOf, findAll, isExported, modifierOf } from '../syntax';
import { insert, remove, removeFromList, replace, type TextEdit } from '../text-edits';
import type { Mutator, Site, Target } from './mutator';
import { sitesAt } from './sites';
import { anyType, anyValue } from './snippets';

const append = ({ end }: ts.SourceFile, statement: string): TextEdit =>
  insert(end, `\n${statement}\n`);

const exportedNames = (file: ts.SourceFile): string[] => [
  ...new Set(declarationsOf(file).flatMap((it) => (isExported(it.statement) ? it.name : []))),
];

/** Of every declaration of the name, as overloads must agree. */
const unexport = (file: ts.SourceFile, name: string): TextEdit[] =>
  declarationsOf(file)
    .filter((it) => it.name === name && isExported(it.statement))
    .map(({ statement }) => remove(modifierOf(statement, ts.SyntaxKind.ExportKeyword)!));

/** The declaration keeps its name in the file, so only other files are broken. */
function exportAs(file: ts.SourceFile, name: string, alias: string): TextEdit[] {
  const isType = declarationsOf(file)
    .filter((it) => it.name === name)
    .every(
      (it) => ts.isInterfaceDeclaration(it.statement) || ts.isTypeAliasDeclaration(it.statement),
    );
  const statement = `export ${isType ? 'type ' : ''}{ ${name} as ${alias} };`;
  return [...unexport(file, name), append(file, statement)];
}

const atEachExport = (file: ts.SourceFile, edit: (name: string) => TextEdit[]): Site[] =>
  exportedNames(file).map((name) => ({ name, edits: () => edit(name) }));

const atEndOfModule = ({ file }: Target, statement: () => string | undefined): Site[] =>
  sitesAt(ts.isExternalModule(file) ? [file] : [], () => {
    const text = statement();
    return text ? [append(file, text)] : [];
  });

export const EXPORT_MUTATORS = {
  'add an export': (target) =>
    atEndOfModule(target, () => {
      const { dice, borrowName } = target;
      const name = borrowName('export');
      return dice.pick([
        `export const ${name} = ${anyValue(dice)};`,
        `export interface ${name} { ${borrowName('member')}: ${anyType(dice)} }`,
        `export class ${name} {}`,
      ]);
    }),

  'drop an export': ({ file }) => atEachExport(file, (name) => unexport(file, name)),

  'rename an export': ({ file }) =>
    atEachExport(file, (name) => exportAs(file, name, `${name}Renamed`)),

  'rename a declaration, and export it as before': ({ file }) =>
    atEachExport(file, (name) => [
      ...findAll(file, ts.isIdentifier)
        .filter(({ text }) => text === name)
        .map((identifier) => replace(identifier, `${name}Local`)),
      ...exportAs(file, name, name).map((edit) => ({
        ...edit,
        text: edit.text.replace(`{ ${name} `, () => `{ ${name}Local `),
      })),
    ]),

  'swap two exports': ({ file, dice }) =>
    atEachExport(file, (name) => {
      const other = dice.pick(exportedNames(file).filter((it) => it !== name));
      return other ? [...exportAs(file, name, other), ...exportAs(file, other, name)] : [];
    }),

  'export only as a type': ({ file }) =>
    atEachExport(file, (name) => [
      ...unexport(file, name),
      append(file, `export type { ${name} };`),
    ]),

  'add a re-export': (target) =>
    atEndOfModule(target, () => {
      const other = target.borrowImport('export');
      if (!other) return undefined;
      const what = target.dice.pick(['*', '*', `{ ${other.name} }`, `type { ${other.name} }`]);
      return `export ${what} from '${other.from}';`;
    }),

  'drop a re-export': ({ file }) => [
    ...sitesAt(file.statements.filter(ts.isExportDeclaration), (node) => [remove(node)]),
    ...sitesAt(findAll(file, ts.isExportSpecifier), (specifier) => [
      removeFromList(specifier, specifier.parent.elements),
    ]),
  ],

  'rename a re-export': ({ file, dice, borrowName }) =>
    sitesAt(findAll(file, ts.isExportSpecifier), ({ propertyName, name }) => {
      const alias = dice.oneIn(2) ? borrowName('export') : `${name.text}Renamed`;
      return [propertyName ? replace(name, alias) : insert(name.end, ` as ${alias}`)];
    }),
} satisfies Record<string, Mutator>;
