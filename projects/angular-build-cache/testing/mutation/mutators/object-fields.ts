import ts from 'typescript';
import { nameOf } from '../syntax';
import { insert, replace, type TextEdit } from '../text-edits';

export const fieldOf = (
  { properties }: ts.ObjectLiteralExpression,
  name: string,
): ts.PropertyAssignment | undefined =>
  properties.filter(ts.isPropertyAssignment).find((field) => nameOf(field) === name);

export function setField(
  object: ts.ObjectLiteralExpression,
  name: string,
  value: string,
): TextEdit {
  const field = fieldOf(object, name);
  return field
    ? replace(field.initializer, value)
    : insert(object.properties.pos, ` ${name}: ${value},`);
}

export function addToListField(
  object: ts.ObjectLiteralExpression,
  name: string,
  item: string,
): TextEdit {
  const list = fieldOf(object, name)?.initializer;
  if (list && ts.isArrayLiteralExpression(list)) return insert(list.elements.pos, `${item}, `);
  return setField(object, name, list ? `[${item}, ...${list.getText()}]` : `[${item}]`);
}
