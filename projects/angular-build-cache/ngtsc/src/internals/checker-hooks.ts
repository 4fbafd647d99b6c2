import ts from 'typescript';
import type { CompileFunction } from '../toolchain';
import { mergeMembersWhenRead } from './deferred-members';
import { type CheckerHooks, type CreateProgram, loadPatchedChecker } from './patched-checker';
import { Places } from './places';
import { QuestionLog, type Step, Trace, TracedMap, type Traces } from './question-log';
import { type MemberQuestion, Shape, watch, type Watch, watchOf } from './watched-types';

// All hooks in TypeScript's checker. One checker serves many modules, and its caches would hide
// what the later ones ask. So this file names each cache that a question can lie behind.

/** Those whose caches were read for these lists. Another version goes by whole declarations. */
const KNOWN_VERSIONS = ['5.9', '6.0'];

const words = (text: string): string[] => text.trim().split(/\s+/);

/** These cache their result on their first argument. */
const BY_ARGUMENT = words(`
  getTypeOfVariableOrParameterOrProperty getTypeOfAccessors getWriteTypeOfAccessors
  getTypeOfFuncClassEnumModule getTypeOfAlias getTypeOfInstantiatedSymbol
  getWriteTypeOfInstantiatedSymbol getTypeOfSymbolWithDeferredType
  getWriteTypeOfSymbolWithDeferredType getTypeOfMappedSymbol getTypeOfReverseMappedSymbol
  getDeclaredTypeOfTypeAlias getDeclaredTypeOfAlias resolveAlias getImmediateAliasedSymbol
  getResolvedMembersOrExportsOfSymbol getLateBoundSymbol checkTypeParameterListsIdentical

  resolveDeclaredMembers getBaseTypes getBaseConstructorTypeOfClass getTypeArguments
  getSingleBaseForNonAugmentingSubtype getPropertiesOfUnionOrIntersectionType getReducedType
  isReducibleIntersection getKeyPropertyName getApparentTypeOfIntersectionType getGenericObjectFlags
  getWidenedTypeWithContext getRegularTypeOfObjectLiteral getFinalArrayType
  getTypeWithSyntheticDefaultImportType getResolvedTypeWithoutAbstractConstructSignatures

  getConstraintTypeFromMappedType getNameTypeFromMappedType getTemplateTypeFromMappedType
  getModifiersTypeFromMappedType getApparentTypeOfMappedType getTrueTypeFromConditionalType
  getFalseTypeFromConditionalType getInferredTrueTypeFromConditionalType
  getDefaultConstraintOfConditionalType getConstraintOfDistributiveConditionalType
  getResolvedBaseConstraint getConstraintFromTypeParameter getResolvedTypeParameterDefault
  getSimplifiedIndexedAccessType getPermissiveInstantiation getRestrictiveInstantiation getInferredType

  getAwaitedTypeNoAlias getPromisedTypeOfPromise getIterationTypesOfIterable
  getIterationTypesOfIterableWorker getIterationTypesOfIteratorWorker getIterationTypesOfIteratorResult

  getReturnTypeOfSignature getTypePredicateOfSignature getMinArgumentCount getBaseSignature
  getCanonicalSignature getSignatureFromDeclaration parameterInitializerContainsUndefined

  getTypeFromTypeReference getTypeFromTypeQueryNode getTypeFromArrayOrTupleTypeNode
  getTypeFromUnionTypeNode getTypeFromIntersectionTypeNode getTypeFromTypeOperatorNode
  getTypeFromTemplateTypeNode getTypeFromIndexedAccessTypeNode getTypeFromMappedTypeNode
  getTypeFromConditionalTypeNode getTypeFromImportTypeNode getTypeFromNamedTupleTypeNode
  getTypeFromTypeLiteralOrFunctionOrConstructorTypeNode getTypeFromJSDocValueReference
  getTypeFromImportAttributes`);

/** These cache it on a union or an intersection, by the name of a member. */
const BY_MEMBER = words('getUnionOrIntersectionProperty isDiscriminantProperty');

/** These fill or read the many caches of expressions and of control flow, none of which outreaches its place. */
const BY_PLACE = words(`
  checkSourceFile checkSourceElement checkDeferredNode checkExpression checkExpressionCached
  checkExpressionWithTypeArguments checkFunctionExpressionOrObjectLiteralMethod checkComputedPropertyName
  getTypeOfExpression getTypeOfInitializer getContextFreeTypeOfExpression getFlowTypeOfReference
  getResolvedSignature getEffectsSignature getSwitchClauseTypes isExhaustiveSwitchStatement
  functionHasImplicitReturn getIntrinsicTagSymbol getIntrinsicAttributesTypeFromJsxOpeningLikeElement
  getSymbolAtLocation getTypeOfNode`);

/** Where the maps are made that serve as caches. */
const MAPS = [
  ...words(`
    subtypeRelation strictSubtypeRelation assignableRelation comparableRelation identityRelation
    subtypeReductionCache unionOfUnionTypes intersectionTypes cachedTypes reverseMappedCache
    reverseHomomorphicMappedCache`).map((name) => `var ${name}`),
  ...words(`
    links.instantiations root.instantiations target.instantiations links.instantiationExpressionTypes
    links.serializedTypes activeTypeMappersCaches[activeTypeMappersCount]`),
];

/** Of all members, these learn only whether there is any, and any required one. A signature has both. */
const COUNTING = words(
  'isWeakType isEmptyResolvedType getSingleSignature isStringIndexSignatureOnlyType',
);

type CheckerFunction = (a: never, b?: never, c?: never, d?: never, e?: never) => unknown;

/** The functions that have a hook of their own, or that one calls. */
interface Functions {
  resolveStructuredTypeMembers(type: ts.Type & { members?: unknown }): unknown;
  addInheritedMembers(members: unknown, inherited: unknown): void;
  getVariancesWorker(symbol: ts.Symbol, typeParameters: unknown): unknown;
  getUnmatchedProperty(
    source: ts.Type,
    target: ts.Type,
    needsOptional: boolean,
    comparesTypes: boolean,
  ): ts.Symbol | undefined;
  getTypeFromInference(inference: {
    candidates?: ts.Type[];
    contraCandidates?: ts.Type[];
  }): unknown;
  checkTypeRelatedTo(...given: unknown[]): boolean;
  getPropertyOfType(type: ts.Type, name: ts.__String): unknown;
  getDeclaredTypeOfSymbol(symbol: ts.Symbol): unknown;
  getTypeAliasInstantiation(alias: ts.Symbol, typeArguments: readonly ts.Type[]): unknown;
}

/** Where `propertiesRelatedTo` begins to ask, and where it compares one pair. No hook can replace it, as it is nested. */
const BEFORE_PROPERTIES = 'const requireOptionalProperties = (relation === subtypeRelation';
const AT_PROPERTY =
  'getNonMissingTypeOfSymbol, reportErrors2, intersectionState, relation === comparableRelation);';

/** Where `resolveEntityName` reads the table of a symbol, and not that of a type. */
const AT_EXPORT =
  'symbol = getMergedSymbol(getSymbol2(getExportsOfSymbol(namespace), right.escapedText, meaning));';

/** Where the members of one symbol go into those of a merged one. */
const AT_CLONE = 'if (symbol.members) result.members = new Map(symbol.members);';
const AFTER_CLONE = `
    if (symbol.exports) result.exports = new Map(symbol.exports);
    recordMergedSymbol(`;
const AT_MERGE = `if (source.members) {
        if (!target.members) target.members = createSymbolTable();
        mergeSymbolTable(target.members, source.members, unidirectional);
      }`;

export const CHECKER_PATCH = {
  functions: [
    ...[...BY_ARGUMENT, ...BY_MEMBER, ...BY_PLACE, ...COUNTING],
    ...words(`
      resolveStructuredTypeMembers addInheritedMembers getVariancesWorker getUnmatchedProperty
      getTypeFromInference checkTypeRelatedTo getPropertyOfType getDeclaredTypeOfSymbol
      getTypeAliasInstantiation`),
  ],
  edits: [
    ...MAPS.map(
      (it) => [`${it} = /* @__PURE__ */ new Map()`, `${it} = hooks.createMap()`] as const,
    ),
    [
      'deferredDiagnosticsCallbacks.push(arg)',
      'deferredDiagnosticsCallbacks.push(hooks.later(arg))',
    ],
    [BEFORE_PROPERTIES, `const askedFrom = hooks.position; ${BEFORE_PROPERTIES}`],
    [
      AT_PROPERTY,
      `${AT_PROPERTY}
      if (!related && !reportErrors2 && !excludedProperties && !optionalsOnly)
        hooks.toldApart(askedFrom, source2, target2, getDeclarationModifierFlagsFromSymbol);`,
    ],
    [AT_EXPORT, `hooks.lookUpStatic(namespace, right.escapedText); ${AT_EXPORT}`],
    // These three would have deferred members parsed that nothing needs. A class has no `export =`.
    [
      AT_CLONE + AFTER_CLONE,
      `hooks.mergeMembers(result, symbol, () => { ${AT_CLONE} }); ${AFTER_CLONE}`,
    ],
    [AT_MERGE, `hooks.mergeMembers(target, source, () => { ${AT_MERGE} });`],
    [
      'exportSymbol = ((_a = target.exports)',
      `exportSymbol = ((_a = target.flags === ${ts.SymbolFlags.Class} ? null : target.exports)`,
    ],
    // These three fill or read a cache behind the back of the function that it belongs to.
    ['reduced.resolvedReducedType = reduced;', ''],
    [
      'return symbol && getSymbolLinks(symbol).type ||',
      'return symbol && getSymbolLinks(symbol).type && getTypeOfSymbol(symbol) ||',
    ],
    [
      'return type.resolvedBaseConstraint = getImmediateBaseConstraint(type);',
      `getImmediateBaseConstraint = hooks.byArgument(getImmediateBaseConstraint, hooks.constraints);
      return type.resolvedBaseConstraint = getImmediateBaseConstraint(type);`,
    ],
  ] as const,
};

/** The answer rests on the order of a union, and so on which types the checker has met before. */
export const UNION_ORDER = Symbol('the order of a union');

export type Question = MemberQuestion | typeof UNION_ORDER;

/** By the path of TypeScript's bundle. */
const loaded = new Map<string, ReturnType<typeof loadPatchedChecker>>();

function patchedChecker(compile?: CompileFunction): ReturnType<typeof loadPatchedChecker> {
  const path = (ts.sys as ts.System | undefined)?.getExecutingFilePath();
  if (!path || !KNOWN_VERSIONS.includes(ts.versionMajorMinor)) return undefined;
  if (!loaded.has(path)) loaded.set(path, loadPatchedChecker(CHECKER_PATCH, compile));
  return loaded.get(path);
}

/** Logs what the checkers of some programs ask about the members of classes and interfaces. */
export class Hooks implements CheckerHooks {
  /** Makes a program whose checker has the hooks. Absent if they do not fit. */
  readonly createProgram: CreateProgram | undefined;
  readonly constraints: Traces<Question> = new Map();
  readonly places = new Places<Question>();
  readonly mergeMembers = mergeMembersWhenRead;
  private readonly log = new QuestionLog<Question>();
  private readonly shapes = [
    new Map<ts.Symbol, Shape | undefined>(),
    new Map<ts.Symbol, Shape | undefined>(),
  ];
  /** The innermost that is being worked on. */
  private node: ts.Node | undefined;
  /** Those of the first checker. */
  private functions: Functions | undefined;

  constructor(
    private readonly isWatched: (declaration: ts.Declaration) => boolean,
    compile?: CompileFunction,
  ) {
    this.createProgram = patchedChecker(compile)?.(this);
  }

  get position(): number {
    return this.log.steps.length;
  }

  /** A private member that each of two types declares by itself tells them apart, whatever the others are. */
  toldApart(
    from: number,
    source: ts.Type,
    target: ts.Type,
    modifiersOf: (member: ts.Symbol) => ts.ModifierFlags,
  ): void {
    const [one, other] = [watchOf(source), watchOf(target)];
    if (!one?.table || !other?.table) return;
    for (const [name, member] of other.table) {
      if (!(modifiersOf(member) & ts.ModifierFlags.Private) || !hasPlainName(name)) continue;
      const namesake = one.table.get(name)?.valueDeclaration;
      if (!namesake || namesake === member.valueDeclaration) continue;
      this.log.retract(from, (step) => !(step instanceof Trace));
      for (const it of [one, other]) it.ask(it.shape.member(name));
      return;
    }
  }

  /** A class serves as a namespace in JavaScript, and wherever one merges into it. */
  lookUpStatic(owner: ts.Symbol, name: ts.__String): void {
    const shape = this.shapeOfSymbol(owner, true);
    if (shape) this.log.steps.push(shape.member(name));
  }

  /** Adds to a trace all that some work asks, and so does the work around it. */
  trace<Result>(trace: Trace<Question>, work: () => Result): Result {
    const { log } = this;
    const [from, misses] = [log.steps.length, log.misses.length];
    try {
      return work();
    } finally {
      log.abandonMisses(misses);
      log.steps.push(log.moveInto(trace, from));
    }
  }

  /** Has the checker work out once more what an alias stands for. */
  expand(alias: ts.Symbol, typeArguments: readonly ts.Type[] | undefined): void {
    if (typeArguments?.length) this.functions?.getTypeAliasInstantiation(alias, typeArguments);
    else this.functions?.getDeclaredTypeOfSymbol(alias);
  }

  createMap(): Map<unknown, unknown> {
    return new TracedMap(this.log);
  }

  /** The checker puts some checks off until diagnostics are next asked for, of whichever file. */
  later(check: () => void): () => void {
    const place = this.places.of(this.node);
    return place ? () => this.trace(place, check) : check;
  }

  replace(own: Functions & Record<string, CheckerFunction>): object {
    const each = (names: string[], hook: (it: CheckerFunction) => CheckerFunction): object =>
      Object.fromEntries(names.map((name) => [name, hook(own[name])]));
    const signatures: Traces<Question> = new Map();
    const hooked = {
      ...own,
      ...each(BY_ARGUMENT, (it) => this.byArgument(it, new Map())),
      // A predicate is not inferred once the return type is known.
      ...each(['getReturnTypeOfSignature', 'getTypePredicateOfSignature'], (it) =>
        this.byArgument(it, signatures),
      ),
      ...each(BY_MEMBER, (it) => this.byMember(it)),
      ...each(BY_PLACE, (it) => this.byPlace(it)),
      ...each(COUNTING, (it) => this.counting(it)),
      ...this.watchingMembers(own),
      ...this.comparing(own),
    };
    this.functions ??= hooked;
    return hooked;
  }

  byArgument(work: CheckerFunction, traces: Traces<Question>): CheckerFunction {
    const { log } = this;
    const { steps, misses } = log;
    return (a, b, c, d, e) => {
      const from = steps.length;
      const missed = misses.length;
      const result = work(a, b, c, d, e);
      log.finish(from, missed, traces, a);
      return result;
    };
  }

  private byMember(work: CheckerFunction): CheckerFunction {
    const { log } = this;
    const byName = new Map<unknown, Traces<Question>>();
    return (type, name, c) => {
      const [from, missed] = [log.steps.length, log.misses.length];
      const result = work(type, name, c);
      if (!byName.has(name)) byName.set(name, new Map());
      log.finish(from, missed, byName.get(name)!, type);
      return result;
    };
  }

  private byPlace(work: CheckerFunction): CheckerFunction {
    const { log } = this;
    const { steps, misses } = log;
    return (node, b, c, d, e) => {
      const from = steps.length;
      const missed = misses.length;
      const outer = this.node;
      this.node = node;
      const result = work(node, b, c, d, e);
      this.node = outer;
      const place = this.places.of(node);
      if (place) {
        log.abandonMisses(missed);
        steps.push(log.moveInto(place, from));
      }
      return result;
    };
  }

  private counting(work: CheckerFunction): CheckerFunction {
    const { log } = this;
    return (type, b, c) => {
      const from = log.steps.length;
      const result = work(type, b, c);
      log.retract(from, isForAllMembers);
      return result;
    };
  }

  private watchingMembers(own: Functions): Partial<Functions> {
    const { log } = this;
    const { steps } = log;
    const traces: Traces<Question> = new Map();
    let heir: Watch | undefined;
    let lastResolved: ts.Type | undefined;
    return {
      resolveStructuredTypeMembers: (type) => {
        const from = steps.length;
        const missed = log.misses.length;
        if (!type.members) {
          const [outer, shape] = [heir, this.shapeOf(type)];
          heir = shape && watch(type, shape, log);
          own.resolveStructuredTypeMembers(type);
          heir = outer;
        }
        log.finish(from, missed, traces, type);
        return (lastResolved = type);
      },
      // To inherit all members is not yet to use any, so each question is passed on when it comes.
      addInheritedMembers(members, inherited) {
        const base = lastResolved && watchOf(lastResolved);
        if (heir && base && base.properties === inherited && steps.at(-1) === base.shape.all) {
          log.retract(steps.length - 1, () => true);
          heir.shape.bases.add(base.shape);
        }
        own.addInheritedMembers(members, inherited);
      },
    };
  }

  private comparing(own: Functions): Partial<Functions> {
    const { log } = this;
    const variances: Traces<Question> = new Map();
    const underway = new Set<ts.Symbol>();
    return {
      checkTypeRelatedTo(...given) {
        const missed = log.misses.length;
        const result = own.checkTypeRelatedTo(...given);
        log.abandonMisses(missed);
        return result;
      },
      // Generic types that refer to each other get their variances while the first is unfinished.
      getVariancesWorker(symbol, typeParameters) {
        const [from, missed] = [log.steps.length, log.misses.length];
        const isFirst = underway.size < underway.add(symbol).size;
        if (!isFirst && !variances.has(symbol)) variances.set(symbol, new Trace());
        const result = own.getVariancesWorker(symbol, typeParameters);
        if (isFirst) underway.delete(symbol);
        log.finish(from, missed, variances, symbol);
        return result;
      },
      // One member that is missing tells two types apart, whatever the others are.
      getUnmatchedProperty(source, target, needsOptional, comparesTypes) {
        const from = log.steps.length;
        const missing = own.getUnmatchedProperty(source, target, needsOptional, comparesTypes);
        if (missing && !comparesTypes && hasPlainName(missing.escapedName)) {
          log.retract(from, (step) => !(step instanceof Trace));
          for (const type of [source, target]) own.getPropertyOfType(type, missing.escapedName);
        }
        return missing;
      },
      // This is how a union of functions becomes overloads, of which the first or the last counts.
      getTypeFromInference(inference) {
        const { candidates, contraCandidates = [] } = inference;
        if (!candidates && contraCandidates.filter(isFunctionType).length > 1)
          log.steps.push(UNION_ORDER);
        return own.getTypeFromInference(inference);
      },
    };
  }

  private shapeOf({
    flags,
    objectFlags = 0,
    symbol,
  }: ts.Type & Partial<ts.ObjectType>): Shape | undefined {
    if (!(flags & ts.TypeFlags.Object && symbol)) return undefined;
    return this.shapeOfSymbol(symbol, !!(objectFlags & ts.ObjectFlags.Anonymous));
  }

  private shapeOfSymbol(symbol: ts.Symbol, isStatic: boolean): Shape | undefined {
    const meaning = ts.SymbolFlags.Class | (isStatic ? 0 : ts.SymbolFlags.Interface);
    if (!(symbol.flags & meaning)) return undefined;
    const shapes = this.shapes[Number(isStatic)];
    if (!shapes.has(symbol))
      shapes.set(
        symbol,
        symbol.declarations?.some(this.isWatched) ? new Shape(symbol, isStatic) : undefined,
      );
    return shapes.get(symbol);
  }
}

/** The names of `#private` members and of symbols have a running number in them. */
export const hasPlainName = (name: ts.__String): boolean => !/^__[#@]/.test(name as string);

const isForAllMembers = (step: Step<Question>): boolean =>
  typeof step === 'object' && !(step instanceof Trace) && step.name === undefined;

const isFunctionType = ({ symbol }: ts.Type): boolean =>
  ts.isFunctionLike(symbol?.declarations?.[0]);
