import type { Hash, Signature } from 'angular-build-cache/internal';
import ts from 'typescript';
import type { MentionFinder } from './mentions';

/** Between two nodes stand only punctuation and keywords, so there is no string to mistake for these. */
const LAYOUT = /\/\/.*|\/\*[^]*?\*\/|[\s,;]+/g;

/** Writes syntax down without its comments and layout, and collects what it mentions. */
export class SignatureWriter {
  private readonly parts: string[] = [];
  private readonly mentions = new Map<string, number>();

  constructor(
    private readonly text: string,
    private readonly finder: MentionFinder,
    /** What stands for a node that is left out, which may be nothing; `undefined` keeps it. */
    private readonly standInFor: (node: ts.Node) => string | undefined,
  ) {}

  add(trait: unknown): void {
    this.parts.push(JSON.stringify(trait));
  }

  write(node: ts.Node): void {
    if (ts.isToken(node)) return this.writeToken(node);
    // A formatter puts a `|` before the first member of a union that it wraps.
    let position =
      ts.isUnionTypeNode(node) || ts.isIntersectionTypeNode(node) ? node.types[0].pos : node.pos;
    const writeUpTo = (end: number): void => {
      const between = end > position ? this.text.slice(position, end).replace(LAYOUT, '') : '';
      if (between) this.parts.push(between);
    };
    this.parts.push(`${node.kind}(`);
    ts.forEachChild(node, (child) => {
      writeUpTo(child.pos);
      position = child.end;
      const standIn = this.standInFor(child);
      if (standIn === undefined) this.write(child);
      else if (standIn) this.parts.push(standIn);
    });
    writeUpTo(node.end);
    // The declaration file of a reader repeats even that.
    if (ts.isObjectBindingPattern(node) || ts.isArrayBindingPattern(node))
      this.add(node.elements.hasTrailingComma);
    this.parts.push(')');
  }

  finish(hash: Hash): Signature {
    return [hash(this.parts.join(' ')), [...this.mentions.keys()].join(' ')];
  }

  private writeToken(node: ts.Node): void {
    this.parts.push(ts.isIdentifier(node) ? node.text : node.getText());
    // By position, not by index: an import that is added above must not change a signature.
    for (const mention of this.finder.at(node)) {
      if (!this.mentions.has(mention)) this.mentions.set(mention, this.mentions.size);
      this.parts.push(`#${this.mentions.get(mention)}`);
    }
    // A namespace passes on no value that was imported as a mere type.
    if (
      ts.isIdentifier(node) &&
      (ts.isExportSpecifier(node.parent) || ts.isImportEqualsDeclaration(node.parent))
    )
      this.add(this.finder.isImportedAsType(node.text));
  }
}
