import ts from 'typescript';
import { contains, walk } from '../syntax';
import type { FactFinder } from './facts';
import type { SliceProgram } from './slice-program';

const NAMED_BY_USERS = /^(host|hostDirectives|inputs|outputs|queries)$/;
const NAMING_DECORATORS = /\b(Input|Output|HostBinding|HostListener)$/;

/**
 * The fingerprint that format 1 had for the facts of a module, which took in its styles. It is ''
 * where they cannot vouch for an output: they lacked inputs and attributes that had certain names.
 */
export function formerFactsOf(
  file: ts.SourceFile,
  finder: FactFinder,
  slice: SliceProgram,
): string {
  if (mayTakeNamesFromElsewhere(file)) return '';
  const { hash } = slice.workspace;
  const { facts } = finder.of(file);
  const declarations = slice.declarationFileOf(file).syntax.text;
  return hash(
    JSON.stringify({
      ...facts,
      metadata: finder.metadataOf(file),
      declarations: hash(declarations),
    }),
  );
}

function mayTakeNamesFromElsewhere(file: ts.SourceFile): boolean {
  const isComputed = (node: ts.Node): boolean =>
    contains(
      node,
      (it) => ts.isIdentifier(it) && (!ts.isPropertyAssignment(it.parent) || it.parent.name !== it),
    );
  let found = false;
  walk(file, (node) => {
    if (!ts.isDecorator(node) || !ts.isCallExpression(node.expression)) return;
    const { expression: callee, arguments: given } = node.expression;
    const isNaming = (it: ts.Node): boolean =>
      ts.isObjectLiteralElement(it) &&
      NAMED_BY_USERS.test(it.name?.getText() ?? '') &&
      isComputed(it);
    found ||= NAMING_DECORATORS.test(callee.getText())
      ? given.some(isComputed)
      : contains(node, isNaming);
  });
  return found;
}
