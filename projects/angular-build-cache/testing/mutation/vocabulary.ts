import ts from 'typescript';
import { declarationsOf, decoratorCalls, findAll, isExported, nameOf, parse } from './syntax';
import { elementsOf, templatesIn } from './template-syntax';

/** The names in one file, by sort. A name that the program already uses is the likeliest to clash. */
export interface Vocabulary {
  member: string[];
  export: string[];
  /** Exported components, directives, pipes and NgModules. */
  angularClass: string[];
  directive: string[];
  element: string[];
  binding: string[];
}

export function vocabularyOf(path: string, text: string): Vocabulary {
  const file = parse(path, text);
  const exported = declarationsOf(file).filter(({ statement }) => isExported(statement));
  const decoratedAs = (...decorators: string[]): string[] =>
    exported.flatMap(({ statement, name }) =>
      decoratorCalls(statement, decorators).map(() => name),
    );
  const elements = templatesIn(file, text).flatMap(elementsOf);
  const bindings = elements.flatMap((it) => [...it.inputs, ...it.outputs, ...it.attributes]);
  return {
    member: distinct(findAll(file, namesMember).flatMap((node) => nameOf(node) ?? [])),
    export: exported.map(({ name }) => name),
    angularClass: decoratedAs('Component', 'Directive', 'Pipe', 'NgModule'),
    directive: decoratedAs('Directive'),
    element: distinct(elements.map(({ name }) => name).filter((name) => /^[\w-]+$/.test(name))),
    binding: distinct(bindings.map(({ name }) => name).filter((name) => /^\w+$/.test(name))),
  };
}

const namesMember = (node: ts.Node): node is ts.Node =>
  ts.isClassElement(node) ||
  ts.isTypeElement(node) ||
  ts.isEnumMember(node) ||
  ts.isPropertyAccessExpression(node);

const distinct = (names: string[]): string[] => [...new Set(names)];
