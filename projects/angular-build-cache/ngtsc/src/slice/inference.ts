import {
  type Address,
  type Inference,
  memberAddress,
  type Observed,
} from 'angular-build-cache/internal';
import ts from 'typescript';
import { type Part, partsOf } from '../outline/parts';
import { hasExpando, inferredPlacesIn, mayServeAsKey } from '../outline/visibility';
import { boundBy, declarationsOf, walk } from '../syntax';
import type { SliceProgram } from './slice-program';
import { Indescribable, TypeWriter } from './type-writer';
import { withoutUnionOrder } from './union-order';

const USABLE_AS_KEY = ts.TypeFlags.StringOrNumberLiteral | ts.TypeFlags.UniqueESSymbol;

interface Written {
  readonly text: string;
  readonly mentions: readonly Address[];
}

/** What TypeScript infers in each of a file's declarations and members. */
export function inferencesOf(slice: SliceProgram, file: ts.SourceFile): Observed<Inference[]> {
  const work = `inference of ${file.fileName}`;
  const value = slice.observer.during(work, () => {
    const printed = slice.options.declaration ? printedPartsOf(slice, file) : undefined;
    return [...partsIn(file)].flatMap(([name, { inferred }]) =>
      inferred.length > 0 ? inferenceOf(slice, name, inferred, printed?.(name)) : [],
    );
  });
  return { value, dependencies: [], members: slice.observer.askedDuring(work)?.members };
}

function inferenceOf(
  slice: SliceProgram,
  name: string,
  places: readonly ts.Node[],
  printed?: Written,
): Inference {
  const writer = new TypeWriter(slice);
  const texts = unlessIndescribable(() => places.map((it) => write(it, writer, slice.checker)));
  if (!texts) return { name, fingerprint: '', mentions: [] };
  const mentions = new Map(
    [...writer.mentions, ...(printed?.mentions ?? [])].map((it) => [it.join(), it]),
  );
  return {
    name,
    fingerprint: slice.workspace.hash([...texts, printed?.text].join('\n')),
    mentions: [...mentions.keys()].sort().map((key) => mentions.get(key)!),
    ...(writer.hasUnseenMembers && { isCoarse: true }),
  };
}

/** By the names that their addresses have. */
function partsIn(file: ts.SourceFile): Map<string, Part> {
  const parts = new Map<string, Part>();
  for (const [name, nodes] of declarationsOf(file)) {
    const { shell, members } = partsOf(nodes);
    parts.set(name, shell);
    members.forEach((part, key) => parts.set(memberAddress(['', name], key)[1], part));
  }
  return parts;
}

/**
 * The declaration file of a reader repeats some syntax as it is written, such as an alias in an
 * assertion, which the type does not tell. The module's own declaration file shows the same.
 */
function printedPartsOf(slice: SliceProgram, file: ts.SourceFile): (name: string) => Written {
  const parsed = slice.declarationFileOf(file).syntax;
  const [declarations, parts] = [declarationsOf(parsed), partsIn(parsed)];
  return (name) => {
    const nodes = parts.get(name)?.nodes ?? (name === 'default' ? [parsed] : []);
    const mentions: Address[] = [];
    for (const node of nodes) {
      walk(node, (it) => {
        if (ts.isIdentifier(it) && it.text !== name && declarations.has(it.text))
          mentions.push([slice.nameOf(file.fileName), it.text]);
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
      .flatMap((it) => inferredPlacesIn(it))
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
  if (
    ts.isEnumMember(place) ||
    (ts.isVariableDeclaration(place) && ts.isIdentifier(place.name) && mayServeAsKey(place))
  ) {
    const type = checker.getTypeAtLocation(place.initializer!);
    return type.flags & USABLE_AS_KEY ? writer.type(type) : '';
  }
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
