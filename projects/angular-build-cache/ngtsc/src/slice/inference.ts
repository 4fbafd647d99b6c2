import type { Address, Inference } from 'angular-build-cache/internal';
import ts from 'typescript';
import { hasExpando, inferredPlacesIn, isHiddenFromTemplates } from '../outline/visibility';
import { boundBy, declarationsOf, walk } from '../syntax';
import type { SliceProgram } from './slice-program';
import { Indescribable, TypeWriter } from './type-writer';
import { withoutUnionOrder } from './union-order';

/** What TypeScript infers in each of a file's declarations. */
export function inferencesOf(slice: SliceProgram, file: ts.SourceFile): Inference[] {
  const printed = slice.options.declaration ? printedDeclarationsOf(slice, file) : undefined;
  return [...declarationsOf(file)].flatMap(([name, nodes]) => {
    const places = nodes.flatMap(inferredPlacesIn);
    if (places.length === 0) return [];
    const written = unlessIndescribable(() =>
      places.map((place) => {
        const writer = new TypeWriter(slice);
        return { place, text: write(place, writer, slice.checker), mentions: [...writer.mentions] };
      }),
    );
    if (printed) written?.push({ place: nodes[0], ...printed(name) });
    const mentionsIn = (all: typeof written = []): Address[] =>
      [...new Map(all.flatMap(({ mentions }) => mentions))]
        .sort(([a], [b]) => (a < b ? -1 : 1))
        .map(([, address]) => address);
    return {
      name,
      fingerprint: written ? slice.workspace.hash(written.map(({ text }) => text).join('\n')) : '',
      mentions: mentionsIn(written),
      outward: mentionsIn(
        written?.filter(({ place }) => !ts.findAncestor(place, isHiddenFromTemplates)),
      ),
    };
  });
}

/**
 * The declaration file of a reader repeats some syntax as it is written, such as an alias in an
 * assertion, which the type does not tell. The module's own declaration file shows the same.
 */
function printedDeclarationsOf(
  slice: SliceProgram,
  file: ts.SourceFile,
): (name: string) => { text: string; mentions: [string, Address][] } {
  const parsed = slice.declarationFileOf(file).syntax;
  const declarations = declarationsOf(parsed);
  return (name) => {
    const nodes = declarations.get(name) ?? (name === 'default' ? [parsed] : []);
    const mentions: [string, Address][] = [];
    for (const node of nodes) {
      walk(node, (it) => {
        const address: Address = [slice.nameOf(file.fileName), ts.isIdentifier(it) ? it.text : ''];
        if (address[1] !== name && declarations.has(address[1]))
          mentions.push([address.join(), address]);
      });
    }
    const text = nodes
      .map((node) => withoutUnionOrder(node, () => unorderedKeysIn(slice, file)))
      .join();
    return { text: text.replace(/\s*\/\*[^]*?\*\//g, '').trim(), mentions };
  };
}

/** The names of the inferred properties whose order follows that of a union. */
export function unorderedKeysIn(slice: SliceProgram, file: ts.SourceFile): Set<string> {
  return new Set(
    [...declarationsOf(file).values()]
      .flat()
      .flatMap(inferredPlacesIn)
      .flatMap((place) => {
        const writer = new TypeWriter(slice);
        unlessIndescribable(() => write(place, writer, slice.checker));
        return [...writer.unorderedKeys];
      }),
  );
}

function write(place: ts.Node, writer: TypeWriter, checker: ts.TypeChecker): string {
  if (hasExpando(place)) throw new Indescribable();
  if (ts.isFunctionLike(place))
    return writer.signature(checker.getSignatureFromDeclaration(place)!);
  if (ts.isVariableDeclaration(place))
    return boundBy(place)
      .map((it) => writer.type(checker.getTypeAtLocation(it)))
      .join();
  if (ts.isComputedPropertyName(place))
    return writer.type(checker.getTypeAtLocation(place.expression));
  if (ts.isExpressionWithTypeArguments(place)) {
    return [place, place.expression].map((it) => writer.type(checker.getTypeAtLocation(it))).join();
  }
  if (ts.isTypeQueryNode(place)) return writer.type(checker.getTypeFromTypeNode(place));
  if (!ts.isExportAssignment(place)) return writer.type(checker.getTypeAtLocation(place));
  const exported = checker.tryGetMemberInModuleExports(
    'default',
    checker.getSymbolAtLocation(place.getSourceFile())!,
  );
  // `export default Shapes.Circle` is an alias, which passes on a type and a namespace as well.
  if (!exported || exported.flags & ts.SymbolFlags.Alias) throw new Indescribable();
  return writer.type(checker.getTypeOfSymbol(exported));
}

function unlessIndescribable<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof Indescribable) return undefined;
    throw error;
  }
}
