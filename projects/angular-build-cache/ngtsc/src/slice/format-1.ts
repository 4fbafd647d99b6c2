import type { ModuleAssets } from 'angular-build-cache/internal';
import ts from 'typescript';
import { contains, walk } from '../syntax';
import type { SliceCompiler } from './slice-compiler';

const NAMED_BY_USERS = /^(host|hostDirectives|inputs|outputs|queries)$/;
const NAMING_DECORATORS = /\b(Input|Output|HostBinding|HostListener)$/;

/**
 * The hash that format 1 had for the codegen inputs of a module, which took in its styles. It is ''
 * where that hash says too little: it left out inputs and attributes that had certain names.
 */
export function format1HashOf(compiler: SliceCompiler, path: string, assets: ModuleAssets): string {
  const { slice, codegen } = compiler;
  const { hash } = slice.workspace;
  const file = slice.fileAt(path);
  if (mayTakeNamesFromElsewhere(file)) return '';
  const { inputs } = codegen.of(file);
  compiler.putStylesIn(path, assets);
  const declarations = slice.declarationFileOf(file).syntax.text;
  return hash(
    JSON.stringify({
      ...inputs,
      metadata: codegen.metadataOf(file),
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
