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

/** A style as Angular read it. */
export interface AnalysedStyle {
  readonly text: string;
  /** Its place among the inline styles of the class; absent for a sheet. */
  readonly order?: number;
  /** The template file that it stands in. */
  readonly template?: string;
}

const analysesIn = (compilation: Compilation, file: ts.SourceFile): ComponentAnalysis[] =>
  recordsIn(compilation, file).flatMap(({ traits }) =>
    traits
      .filter((trait) => isComponent(trait) && trait.analysis)
      .map(({ analysis }) => analysis as ComponentAnalysis),
  );

/** Angular lists the sheets, then the styles in the decorator, then those in the template. */
function stylesOf({ meta, inlineStyles, template }: ComponentAnalysis): AnalysedStyle[] {
  const inTemplate = meta.styles.length - template.styles.length;
  const inline = inTemplate - (inlineStyles?.length ?? 0);
  const { isInline, resolvedTemplateUrl } = template.declaration;
  return meta.styles.map((text, index) => ({
    text,
    order: index >= inline ? index - inline : undefined,
    template: index >= inTemplate && !isInline ? resolvedTemplateUrl : undefined,
  }));
}

const stylesIn = (compilation: Compilation, file: ts.SourceFile): AnalysedStyle[] =>
  analysesIn(compilation, file).flatMap(stylesOf);

/** The styles that are written in the module itself, which the Angular CLI takes for Sass if told to. */
export function inlineStylesIn(compilation: Compilation, file: ts.SourceFile): string[] {
  const styles = stylesIn(compilation, file).filter((it) => it.order !== undefined && !it.template);
  return [...new Set(styles.map(({ text }) => text))];
}

/** Changes the styles of a file's components, as if Angular had read the new ones. */
export function replaceStyles(
  compilation: Compilation,
  file: ts.SourceFile,
  replace: (style: AnalysedStyle) => string,
): void {
  for (const analysis of analysesIn(compilation, file)) {
    const { meta, classMetadata } = analysis;
    meta.styles = stylesOf(analysis).map(replace);
    if (classMetadata) replaceInMetadata(classMetadata.decorators.node, meta.styles);
  }
}

/** Angular's own hook for this is asynchronous, and would have components analysed last. */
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
      replaceStyles(compilation, file, ({ text }) => compiled.get(text) ?? text);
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
