import type { NgtscProgram } from '@angular/compiler-cli';
import ts from 'typescript';
import { walk } from '../syntax';
import {
  type Compilation,
  type ComponentAnalysis,
  isComponent,
  type NgCompiler,
  recordsIn,
} from './angular-shapes';
import { withMethods } from './shape';

const analysesIn = (compilation: Compilation, file: ts.SourceFile): ComponentAnalysis[] =>
  recordsIn(compilation, file)
    .flatMap(({ traits }) => traits.filter(isComponent))
    .flatMap(({ analysis }) => (analysis as ComponentAnalysis | null) ?? []);

/** The styles that are written in the module itself, which the Angular CLI takes for Sass if told to. */
export function inlineStylesIn(compilation: Compilation, file: ts.SourceFile): string[] {
  const styles = analysesIn(compilation, file).flatMap(({ inlineStyles, template }) => [
    ...(inlineStyles ?? []),
    ...(template.declaration.isInline ? template.styles : []),
  ]);
  return [...new Set(styles)];
}

/** Changes the styles of a file's components, as if Angular had read the new ones. */
export function replaceStyles(
  compilation: Compilation,
  file: ts.SourceFile,
  replace: (style: string) => string,
): void {
  for (const { meta, classMetadata } of analysesIn(compilation, file)) {
    meta.styles = meta.styles.map(replace);
    if (classMetadata) replaceInMetadata(classMetadata.decorators.node, meta.styles);
  }
}

/** Angular's own hook for this is asynchronous, and would change the order of the components. */
export function compileInlineStyles(
  program: NgtscProgram,
  compile: (path: string, style: string) => string,
): void {
  const compilation = withMethods<NgCompiler>(program.compiler, 'NgCompiler', [
    'ensureAnalyzed',
  ]).ensureAnalyzed();
  for (const file of program.getTsProgram().getSourceFiles()) {
    const compiled = new Map(
      inlineStylesIn(compilation, file).map((style) => [style, compile(file.fileName, style)]),
    );
    if (compiled.size > 0)
      replaceStyles(compilation, file, (style) => compiled.get(style) ?? style);
  }
}

/** For tests, Angular repeats the decorator, with a last property for all styles that are not blank. */
function replaceInMetadata(decorators: ts.Node, styles: readonly string[]): void {
  const { factory } = ts;
  const literals = styles
    .filter((style) => style.trim())
    .map((style) => factory.createStringLiteral(style));
  walk(decorators, (node) => {
    if (node.pos >= 0) return false;
    if (!ts.isObjectLiteralExpression(node)) return true;
    const last = node.properties.at(-1)?.name;
    if (!last || !ts.isIdentifier(last) || last.text !== 'styles') return true;
    const property = factory.createPropertyAssignment(
      'styles',
      factory.createArrayLiteralExpression(literals),
    );
    const properties = [
      ...node.properties.slice(0, -1),
      ...(literals.length > 0 ? [property] : []),
    ];
    Object.assign(node, { properties: factory.createNodeArray(properties) });
    return false;
  });
}
