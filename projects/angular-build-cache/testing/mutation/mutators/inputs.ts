import ts from 'typescript';
import { decoratorCalls, findVisible } from '../syntax';
import { insert, remove, replace, type TextEdit } from '../text-edits';
import type { Mutator } from './mutator';
import { fieldOf, setField } from './object-fields';
import { sitesAt } from './sites';
import { anyType, FITS_ALL } from './snippets';

const INPUTS = ['Input', 'input', 'input.required'];
const MODELS = ['model', 'model.required'];
const OUTPUTS = ['Output', 'output'];

const calleeOf = (call: ts.CallExpression): string => call.expression.getText();

/** The calls that declare a binding: decorators, and the initializers of signals. */
const callsOf = (file: ts.SourceFile, callees: string[]): ts.CallExpression[] => [
  ...decoratorCalls(file, callees),
  ...findVisible(file, ts.isCallExpression).filter(
    (call) => ts.isPropertyDeclaration(call.parent) && callees.includes(calleeOf(call)),
  ),
];

const setArguments = ({ arguments: old }: ts.CallExpression, texts: string[]): TextEdit => ({
  start: old.pos,
  end: old.end,
  text: texts.join(', '),
});

function setOption(call: ts.CallExpression, name: string, value: string): TextEdit {
  const takesValueFirst = ['input', 'model'].includes(calleeOf(call));
  const options = call.arguments[takesValueFirst ? 1 : 0];
  if (options && ts.isObjectLiteralExpression(options)) return setField(options, name, value);
  const alias = options && name !== 'alias' ? `alias: ${options.getText()}, ` : '';
  const first = takesValueFirst ? [call.arguments[0]?.getText() ?? 'undefined'] : [];
  return setArguments(call, [...first, `{ ${alias}${name}: ${value} }`]);
}

function toggleRequired(call: ts.CallExpression): TextEdit[] {
  const [callee, isRequired] = calleeOf(call).split('.');
  if (callee === 'Input') {
    const options = call.arguments.find(ts.isObjectLiteralExpression);
    const old = options && fieldOf(options, 'required')?.initializer.getText();
    return [setOption(call, 'required', String(old !== 'true'))];
  }
  const old = call.arguments.map((argument) => argument.getText());
  return isRequired
    ? [replace(call.expression, callee), setArguments(call, [FITS_ALL, ...old])]
    : [replace(call.expression, `${callee}.required`), setArguments(call, old.slice(1))];
}

export const INPUT_MUTATORS = {
  'add an input or an output': ({ file, dice, borrowName }) =>
    sitesAt(decoratorCalls(file, ['Component', 'Directive']), (call) => {
      const [name, type] = [borrowName('binding'), anyType(dice)];
      // A name of its own, as an earlier mutation may have left such an import.
      const core = `core${file.end}`;
      const member = dice.pick([
        `${name} = ${core}.input<${type}>();`,
        `${name} = ${core}.input.required<${type}>();`,
        `${name} = ${core}.model<${type}>();`,
        `${name} = ${core}.output<${type}>();`,
        `@${core}.Input() ${name}?: ${type};`,
      ]);
      return [
        insert(0, `import * as ${core} from '@angular/core';\n`),
        insert(ts.findAncestor(call, ts.isClassLike)!.members.pos, ` ${member}`),
      ];
    }),

  'make a plain member of an input or an output': ({ file }) =>
    sitesAt(callsOf(file, [...INPUTS, ...MODELS, ...OUTPUTS]), (call) => [
      ts.isDecorator(call.parent)
        ? remove(call.parent)
        : replace(call, `${FITS_ALL} as import('@angular/core').Signal<any>`),
    ]),

  'set an alias': ({ file, borrowName }) =>
    sitesAt(callsOf(file, [...INPUTS, ...MODELS, ...OUTPUTS]), (call) => {
      const alias = `'${borrowName('binding')}'`;
      return [
        calleeOf(call) === 'Output' ? setArguments(call, [alias]) : setOption(call, 'alias', alias),
      ];
    }),

  'make an input required or optional': ({ file }) =>
    sitesAt(callsOf(file, [...INPUTS, ...MODELS]), toggleRequired),

  'set a transform': ({ file, dice }) =>
    sitesAt(callsOf(file, INPUTS), (call) => {
      const type = anyType(dice);
      const transform = setOption(call, 'transform', `(_: ${type}) => ${FITS_ALL}`);
      const [read, written] = call.typeArguments ?? [];
      if (!read) return [transform];
      return [transform, written ? replace(written, type) : insert(read.end, `, ${type}`)];
    }),
} satisfies Record<string, Mutator>;
