import type { Address } from 'angular-build-cache/internal';
import ts from 'typescript';
import { arityOf, constraintOf, keysOf, madeUpTraitsOf, originOf } from '../internals/typescript';
import { hasModifier } from '../syntax';
import type { SliceProgram } from './slice-program';

/** More than any type that people write, and still quick. */
const MAX_PARTS = 20_000;
/** A generic function that returns itself for other types has no end. */
const MAX_REPEATS = 4;
const { ObjectFlags, SymbolFlags, TypeFlags } = ts;
/** Those that change what an object type is assignable to, or how it widens. */
const TELLING_OBJECT_FLAGS =
  ObjectFlags.ObjectLiteral |
  ObjectFlags.FreshLiteral |
  ObjectFlags.ContainsSpread |
  ObjectFlags.ObjectRestType |
  ObjectFlags.JSLiteral |
  ObjectFlags.ReverseMapped |
  ObjectFlags.Mapped;
const HAS_STATIC_SIDE =
  SymbolFlags.Class | SymbolFlags.Enum | SymbolFlags.ValueModule | SymbolFlags.Function;

/** Thrown for a type that is more than its members and the declarations that it names. */
export class Indescribable extends Error {}

/** Writes types down as far as the top-level declarations that they name. Equal text means equal type. */
export class TypeWriter {
  readonly mentions: Address[] = [];
  /** It has named an alias, and could not tell which members decide what that stands for. */
  hasUnseenMembers = false;
  /** Names of properties whose order follows that of a union, which differs between programs. */
  readonly unorderedKeys = new Set<string>();
  private readonly checker: ts.TypeChecker;
  /** The types being written, and the type parameters of the signatures among them. */
  private readonly open: ts.Type[] = [];
  private parts = 0;

  constructor(private readonly slice: SliceProgram) {
    this.checker = slice.checker;
  }

  type(type: ts.Type | undefined): string {
    if (!type) return '';
    if (++this.parts > MAX_PARTS) throw new Indescribable();
    if (this.open.includes(type)) return `^${this.open.indexOf(type)}`;
    this.open.push(type);
    const text = `${type.flags}(${this.contentOf(type)})`;
    this.open.pop();
    return text;
  }

  signature(signature: ts.Signature): string {
    const { checker } = this;
    const { declaration, typeParameters = [], thisParameter } = signature;
    this.open.push(...typeParameters);
    const predicate = checker.getTypePredicateOfSignature(signature);
    const parts = [
      declaration?.kind,
      // A call ends the control flow only if `never` is written.
      writtenTypeOf(declaration) &&
        !!(checker.getTypeFromTypeNode(writtenTypeOf(declaration)!).flags & TypeFlags.Never),
      arityOf(signature),
      typeParameters.map((it) => this.typeParameter(it)),
      [thisParameter, ...signature.parameters].map((it) => it && this.parameter(it)),
      predicate && [predicate.kind, predicate.parameterIndex, this.type(predicate.type)],
      this.type(signature.getReturnType()),
    ];
    this.open.length -= typeParameters.length;
    return `[${parts.join(';')}]`;
  }

  private contentOf(type: ts.Type): string {
    const { flags, aliasSymbol } = type;
    const freshness = 'freshType' in type && type.freshType === type ? 'fresh ' : '';
    if (flags & (TypeFlags.EnumLike | TypeFlags.UniqueESSymbol) && type.symbol)
      return freshness + this.named(type.symbol);
    if (aliasSymbol && isNameable(aliasSymbol))
      return this.alias(aliasSymbol, type.aliasTypeArguments);
    if (type.isLiteral()) return freshness + JSON.stringify(type.value);
    if ('intrinsicName' in type && !type.isUnion()) {
      // What comes of an error may differ with the order of checking.
      if (flags & TypeFlags.Any && type.intrinsicName !== 'any') throw new Indescribable();
      // Besides the plain ones, there is a `null` that widens, an `undefined` for "missing", and an `any` that evolves.
      const { checker } = this;
      const isPlain = [
        checker.getUndefinedType(),
        checker.getNullType(),
        checker.getAnyType(),
      ].includes(type);
      return `${freshness}${type.intrinsicName} ${isPlain}`;
    }
    if (type.isUnion()) {
      // The origin of `keyof Row` does not say which keys there are.
      const members = type.types.map((it) => this.type(it));
      return this.type(originOf(type)) + members.sort().join('|');
    }
    if (type.isIntersection()) return this.list(type.types);
    if (flags & TypeFlags.TypeParameter)
      return `${type.symbol?.name} ${type.symbol?.declarations?.[0].parent.kind}`;
    if (type.isIndexType()) return this.type(type.type);
    if (flags & TypeFlags.Object) return this.object(type as ts.ObjectType);
    if (flags & TypeFlags.IndexedAccess) {
      const { objectType, indexType } = type as ts.IndexedAccessType;
      return this.list([objectType, indexType]);
    }
    if (flags & TypeFlags.TemplateLiteral) {
      const { texts, types } = type as ts.TemplateLiteralType;
      return JSON.stringify(texts) + this.list(types);
    }
    throw new Indescribable();
  }

  private alias(symbol: ts.Symbol, typeArguments: readonly ts.Type[] | undefined): string {
    const members = this.slice.observer.membersBehind(symbol, typeArguments);
    if (members) this.mentions.push(...members);
    else this.hasUnseenMembers = true;
    return this.named(symbol) + this.list(typeArguments);
  }

  private object(type: ts.ObjectType): string {
    const { checker } = this;
    const { objectFlags, symbol } = type;
    if (objectFlags & ObjectFlags.Reference) {
      const { target } = type as ts.TypeReference;
      const name =
        target.objectFlags & ObjectFlags.Tuple
          ? tupleShape(target as ts.TupleType)
          : this.named(target.symbol);
      return name + this.list(checker.getTypeArguments(type as ts.TypeReference));
    }
    // A local interface is no more than its members.
    if (objectFlags & ObjectFlags.ClassOrInterface && isNameable(symbol)) return this.named(symbol);
    if (
      symbol?.flags & HAS_STATIC_SIDE &&
      isNameable(symbol) &&
      checker.getTypeOfSymbol(symbol) === type
    ) {
      return `typeof ${this.named(symbol)}`;
    }
    if (symbol?.flags & (SymbolFlags.Class | SymbolFlags.Enum)) throw new Indescribable();

    if (symbol && this.open.filter((it) => it.symbol === symbol).length > MAX_REPEATS)
      throw new Indescribable();

    const properties = checker.getPropertiesOfType(type);
    if (objectFlags & ObjectFlags.Mapped && !hasFixedKeys(type)) throw new Indescribable();
    const signatures = [ts.SignatureKind.Call, ts.SignatureKind.Construct].map((kind) =>
      checker.getSignaturesOfType(type, kind).map((it) => this.signature(it)),
    );
    const indexes = checker
      .getIndexInfosOfType(type)
      .map((it) => it.isReadonly + this.list([it.keyType, it.type]));
    const members = properties.map((it) => this.property(it));
    const ordered = properties.some(followsUnion) ? members.sort() : members;
    return [
      objectFlags & TELLING_OBJECT_FLAGS,
      (symbol?.flags ?? 0) & ~SymbolFlags.Transient,
      ...signatures,
      indexes,
      ordered,
    ].join(';');
  }

  private property(property: ts.Symbol): string {
    const { flags, name, declarations = [] } = property;
    // A key that is a symbol is known by a running number; a setter may take another type.
    if (name.startsWith('__@') || flags & SymbolFlags.SetAccessor) throw new Indescribable();
    if (declarations.some((it) => hasModifier(it, ts.ModifierFlags.NonPublicAccessibilityModifier)))
      throw new Indescribable();
    if (followsUnion(property)) this.unorderedKeys.add(name);
    const written = declarations.slice(0, 1).map((it) => [
      ts.getNameOfDeclaration(it)?.getText(),
      hasModifier(it, ts.ModifierFlags.Readonly),
      // An assertion is followed only through names whose types are written.
      !!writtenTypeOf(it),
      !!property.valueDeclaration,
    ]);
    const { readonly, nameType } = madeUpTraitsOf(property);
    const traits = [name, flags & ~SymbolFlags.Transient, readonly, written];
    return JSON.stringify(traits) + this.list([nameType, this.checker.getTypeOfSymbol(property)]);
  }

  private parameter(parameter: ts.Symbol): string {
    const node = parameter.valueDeclaration;
    const written =
      node && ts.isParameter(node)
        ? [node.name.getText(), !!node.questionToken, !!node.initializer]
        : [];
    return (
      JSON.stringify([parameter.name, written]) + this.type(this.checker.getTypeOfSymbol(parameter))
    );
  }

  private typeParameter(parameter: ts.TypeParameter): string {
    const node = parameter.symbol.declarations?.[0];
    const isConst = !!node && hasModifier(node, ts.ModifierFlags.Const);
    return `${parameter.symbol.name} ${isConst} ${this.list([constraintOf(parameter), parameter.getDefault()])}`;
  }

  private list(types: readonly (ts.Type | undefined)[] = []): string {
    return `<${types.map((it) => this.type(it)).join()}>`;
  }

  private named(symbol: ts.Symbol): string {
    if (!isNameable(symbol)) throw new Indescribable();
    const [declaration] = symbol.declarations!;
    const address = this.slice.addressOf(declaration);
    if (address[0]) this.mentions.push(address);
    const path: string[] = [];
    for (let node: ts.Node = declaration; node.parent; node = node.parent) {
      path.push(ts.getNameOfDeclaration(node as ts.Declaration)?.getText() ?? '');
    }
    return JSON.stringify([address[0], path.join('.')]);
  }
}

/** Other files could reach it by a name, as it is not inside a function or an expression. */
function isNameable({ declarations }: ts.Symbol): boolean {
  const isLocal = (node: ts.Node): boolean =>
    ts.isBlock(node) || ts.isExpression(node) || ts.isCaseBlock(node);
  return !!declarations?.length && !ts.findAncestor(declarations[0], isLocal);
}

const writtenTypeOf = (node: ts.Node | undefined): ts.TypeNode | undefined =>
  (node as Partial<ts.SignatureDeclarationBase> | undefined)?.type;

const tupleShape = ({ elementFlags, readonly, labeledElementDeclarations }: ts.TupleType): string =>
  JSON.stringify([
    elementFlags,
    readonly,
    labeledElementDeclarations?.map((it) => it?.name.getText()),
  ]);

/** Otherwise it goes over a type parameter, and its members so far say little. */
function hasFixedKeys(mapped: ts.ObjectType): boolean {
  const keys = keysOf(mapped);
  const isRenamed = (mapped.symbol.declarations?.[0] as ts.MappedTypeNode).nameType;
  const isOpen = (type: ts.Type): boolean =>
    type.isUnionOrIntersection()
      ? type.types.some(isOpen)
      : !!(type.flags & TypeFlags.Instantiable);
  return !!keys && !isRenamed && !isOpen(keys);
}

function followsUnion(property: ts.Symbol): boolean {
  const node = madeUpTraitsOf(property).mappedType?.symbol.declarations?.[0];
  const keys = node && ts.isMappedTypeNode(node) ? node.typeParameter.constraint : undefined;
  return !!keys && !(ts.isTypeOperatorNode(keys) && keys.operator === ts.SyntaxKind.KeyOfKeyword);
}
