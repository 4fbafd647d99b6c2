import ts from 'typescript';
import { Trace } from './question-log';

/** What was asked in the code of a class member, of a top-level function, or of the rest of a file. */
export class Place<Question> extends Trace<Question> {
  constructor(
    readonly path: string,
    /** It is an `extends` clause, whose type counts as written. */
    readonly isHeritage: boolean,
  ) {
    super();
  }
}

export class Places<Question> {
  private readonly byKey = new Map<object, Place<Question>>();
  private readonly byPath = new Map<string, Place<Question>[]>();

  within(path: string): readonly Place<Question>[] {
    return this.byPath.get(path) ?? [];
  }

  /** None for a node that the checker has made up, nor for a literal, which a type may have too. */
  of(node: ts.Node | undefined): Place<Question> | undefined {
    if (node?.parent && (ts.isLiteralExpression(node) || ts.isLiteralTypeNode(node.parent)))
      return undefined;
    let statement: ts.Node | undefined;
    let member: ts.Node | undefined;
    while (node?.parent) {
      member = statement;
      statement = node;
      node = node.parent;
    }
    if (!node || !ts.isSourceFile(node)) return undefined;
    const key = keyOf(node, statement, member);
    let place = this.byKey.get(key);
    if (!place) {
      place = new Place(node.fileName, key === member && ts.isHeritageClause(member));
      this.byKey.set(key, place);
      this.byPath.set(place.path, [...this.within(place.path), place]);
    }
    return place;
  }
}

/** A file and a class are places apart from their code, so that this does not lead to all of their check. */
function keyOf(file: ts.SourceFile, statement?: ts.Node, member?: ts.Node): object {
  if (!statement) return file;
  if (ts.isClassDeclaration(statement)) return member ?? statement;
  return ts.isFunctionDeclaration(statement) ? statement : file.statements;
}
