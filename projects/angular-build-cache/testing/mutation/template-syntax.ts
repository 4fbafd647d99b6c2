import {
  parseTemplate,
  type TmplAstElement,
  TmplAstRecursiveVisitor,
  tmplAstVisitAll,
} from '@angular/compiler';
import ts from 'typescript';
import { decoratorCalls, fieldsNamed, isModule } from './syntax';

export interface Template {
  text: string;
  /** Where it starts in its file. */
  offset: number;
}

/** A template's own file has one, and a module has those that are written inline. */
export function templatesIn(file: ts.SourceFile, text: string): Template[] {
  if (!isModule(file.fileName)) {
    return /\.(html|svg)$/.test(file.fileName) ? [{ text, offset: 0 }] : [];
  }
  return (
    decoratorCalls(file, ['Component'])
      .flatMap((call) => fieldsNamed(call, 'template'))
      .map(({ initializer }) => initializer)
      .filter(ts.isStringLiteralLike)
      // An escape would shift the positions, and a double quote could not be inserted.
      .filter((literal) => !/^"|\\/.test(literal.getText()))
      .map((literal) => ({ text: literal.getText().slice(1, -1), offset: literal.getStart() + 1 }))
  );
}

class ElementCollector extends TmplAstRecursiveVisitor {
  readonly elements: TmplAstElement[] = [];

  override visitElement(element: TmplAstElement): void {
    this.elements.push(element);
    super.visitElement(element);
  }
}

export function elementsOf({ text }: Template): TmplAstElement[] {
  const options = { preserveWhitespaces: true, preserveLineEndings: true };
  const collector = new ElementCollector();
  tmplAstVisitAll(collector, parseTemplate(text, 'template.html', options).nodes);
  return collector.elements;
}
