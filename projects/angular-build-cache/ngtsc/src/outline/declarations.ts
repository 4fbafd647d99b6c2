import type { Declaration, Hash, Member, Signature } from 'angular-build-cache/internal';
import ts from 'typescript';
import { hasModifier } from '../syntax';
import { isCompiled, traitsOfMembers } from './members';
import type { MentionFinder } from './mentions';
import { type Part, partsOf } from './parts';
import { SignatureWriter } from './signature';
import { hasExpando, isOutsideType, isOutsideValue, isTypedByAssignment } from './visibility';

const WHOLE_FILE: Signature = ['', ''];

/** Reads the signatures of a module's top-level declarations and of their members. */
export class DeclarationReader {
  constructor(
    private readonly file: ts.SourceFile,
    private readonly finder: MentionFinder,
    private readonly hash: Hash,
  ) {}

  read(name: string, nodes: readonly ts.Node[], exportedAs: unknown): Declaration {
    const { shell, members } = partsOf(nodes);
    const traits = [
      exportedAs,
      this.file.moduleName,
      nodes.map((it) => [
        ts.getCombinedNodeFlags(it) & ts.NodeFlags.BlockScoped,
        hasModifier(it, ts.ModifierFlags.Ambient),
      ]),
    ];
    return {
      name,
      type: this.typeOf(shell, [traits, nodes.map(traitsOfMembers)]),
      value: this.signatureOf(nodes, traits, standInForValue),
      ...(shell.inferred.length > 0 && { source: this.sourceOf(shell) }),
      members: [...members].map(([key, part]) => this.memberOf(key, part, nodes)),
      ...(nodes.some(isCompiled) && { isCompiled: true }),
      isClass: nodes.some(ts.isClassDeclaration),
    };
  }

  private memberOf(key: string, part: Part, owners: readonly ts.Node[]): Member {
    // Of declarations that merge, the overloads of a later one are tried first.
    const origins = part.nodes.map(({ parent }) => owners.indexOf(parent));
    const type = this.typeOf(part, origins);
    return part.inferred.length > 0 ? [key, type, this.sourceOf(part)] : [key, type];
  }

  private typeOf({ nodes, without, inferred }: Part, traits: unknown): Signature {
    return this.signatureOf(nodes, traits, (node) => {
      if (without.has(node) || ts.isDecorator(node)) return '';
      return isOutsideType(node) ? `…${inferred.includes(node.parent)}` : undefined;
    });
  }

  private sourceOf({ nodes }: Part): Signature {
    const code = nodes.map((it) => (ts.isParameter(it) ? it.parent : it));
    if (!code.every(standsAlone)) return WHOLE_FILE;
    const mentions = code.flatMap((it) => this.finder.within(it, ts.isDecorator));
    const distinct = [...new Set(mentions)];
    const texts = [code.map((it) => it.getText()), mentions.map((it) => distinct.indexOf(it))];
    return [this.hash(JSON.stringify(texts)), distinct.join(' ')];
  }

  private signatureOf(
    nodes: readonly ts.Node[],
    traits: unknown,
    standInFor: (node: ts.Node) => string | undefined,
  ): Signature {
    const writer = new SignatureWriter(this.file.text, this.finder, standInFor);
    writer.add(traits);
    for (const node of nodes) writer.write(node);
    return writer.finish(this.hash);
  }
}

/** No other code of its file has a say in what is inferred from it, as narrowing or an assignment would. */
const standsAlone = (node: ts.Node): boolean =>
  ts.isFunctionDeclaration(node)
    ? !hasExpando(node)
    : ts.isClassElement(node) && !isTypedByAssignment(node);

function standInForValue(node: ts.Node): string | undefined {
  if (!isOutsideValue(node)) return undefined;
  // Angular asks whether a provider or a base class has a constructor, and with any parameters.
  if (ts.isConstructorDeclaration(node)) return `new${node.parameters.length > 0}${!!node.body}`;
  return ts.isClassElement(node) ? '' : '…';
}
