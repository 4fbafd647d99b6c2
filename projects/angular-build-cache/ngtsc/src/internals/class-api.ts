import type { ClassApi, Hash } from 'angular-build-cache/internal';
import ts from 'typescript';
import { contains, walk } from '../syntax';
import { isRef, type Meta, type Ref } from './angular-shapes';

export interface ApiContext {
  readonly hash: Hash;
  /** That of the import which an identifier comes from, unless it is relative. */
  specifierOf(name: ts.Identifier): string | undefined;
}

/** Fields that only the class itself is checked and compiled by. Any other counts as its API. */
const OWN_BUSINESS = new Set([
  ...['ref', 'decorator', 'nameExpr', 'schemas', 'animationTriggerNames', 'localReferencedSymbols'],
  ...['imports', 'rawImports', 'deferredImports', 'deferredImportsByBlock', 'foreignImports'],
]);
/** Sets of class properties. Each says something of how its inputs are bound. */
const OF_INPUTS = [
  ...['coercedInputFields', 'restrictedInputFields', 'stringLiteralInputFields'],
  ...['undeclaredInputFields', 'inputFieldNamesFromMetadataArray'],
];
/** Only a form field asks for the methods of a control, and nothing asks for its queries. */
const UNCOMMON = new Set(['inputs', 'outputs', ...OF_INPUTS, 'publicMethods', 'queries']);

/** What Angular checks the users of a directive or a pipe against, besides its type. */
export function apiOf(meta: Meta, context: ApiContext): ClassApi {
  const hashOf = (data: unknown): string =>
    context.hash(JSON.stringify(data, (_, value) => asPlainData(value, context)));
  const fields = Object.entries(meta).filter(([name]) => !OWN_BUSINESS.has(name));
  const sets = OF_INPUTS.map(
    (name) => new Set((meta as Record<string, Iterable<string> | null>)[name]),
  );
  const sides = [[...(meta.inputs ?? [])], [...(meta.outputs ?? [])]];
  const properties = new Set([
    ...sides.flat().map((it) => it.classPropertyName),
    ...sets.flatMap((it) => [...it]),
  ]);
  return {
    whole: hashOf(fields),
    common: hashOf([fields.filter(([name]) => !UNCOMMON.has(name)), namingTransformsOf(meta)]),
    bindings: [...properties].map((property) => {
      const own = sides.map((side) => side.filter((it) => it.classPropertyName === property));
      return {
        property,
        names: own.flat().map((it) => it.bindingPropertyName),
        isRequired: own.flat().some((it) => it.required),
        fingerprint: hashOf([own, sets.map((it) => it.has(property))]),
      };
    }),
    isGeneric: !!meta.isGeneric,
  };
}

/** The types that its transforms take, if they have a name in them. Angular imports those whatever is bound. */
export const namingTransformsOf = ({ inputs }: Meta): Ref[] =>
  [...(inputs ?? [])]
    .flatMap(({ transform }) => transform?.type ?? [])
    .filter(({ node }) => node.pos >= 0 && contains(node, ts.isIdentifier));

function asPlainData(value: unknown, context: ApiContext): unknown {
  if (value instanceof Map || value instanceof Set) return [...value];
  if (typeof value !== 'object' || value === null) return value;
  if (isRef(value))
    return ts.isTypeNode(value.node) ? copiedType(value, context) : value.node.name?.getText();
  return typeof (value as ts.Node).getSourceFile === 'function' ? null : value;
}

/** That of a transform's parameter goes into the check of a template, with imports that Angular writes. */
function copiedType({ node, bestGuessOwningModule: owner }: Ref, context: ApiContext): unknown {
  if (node.pos < 0) return node.kind;
  const specifiers: unknown[] = [];
  walk(node, (it) => void (ts.isIdentifier(it) && specifiers.push(context.specifierOf(it))));
  return [node.getText(), owner?.specifier, specifiers];
}
