import { type Address, ALL_MEMBERS, memberAddress, reach } from 'angular-build-cache/internal';
import ts from 'typescript';
import { hasPlainName, Hooks, type Question, UNION_ORDER } from '../internals/checker-hooks';
import type { CreateProgram } from '../internals/patched-checker';
import { Place } from '../internals/places';
import { type Step, Trace } from '../internals/question-log';
import type { MemberQuestion } from '../internals/watched-types';
import { CONSTRUCTOR, mayHaveMembersByName, memberKey } from '../outline/members';
import type { CompileFunction } from '../toolchain';

/** What some work asked of the checker. */
export interface Asked {
  /** The members of classes and interfaces that it read, looked for or went through. */
  readonly members: Address[];
  readonly restsOnUnionOrder: boolean;
}

/** Tells which members the work on a module has used. Without the hooks, it knows of none. */
export class Observer {
  readonly createProgram: CreateProgram;
  private readonly hooks: Hooks;
  private readonly traces = new Map<string, Trace<Question>>();
  private readonly addresses = new Map<MemberQuestion, Address[]>();

  constructor(
    private readonly addressOf: (node: ts.Node) => Address,
    compile?: CompileFunction,
  ) {
    this.hooks = new Hooks(isWatched, compile);
    this.createProgram = this.hooks.createProgram ?? ts.createProgram;
  }

  get isObserving(): boolean {
    return !!this.hooks.createProgram;
  }

  /** Files what the work asks under a name, with all that was filed there before. */
  during<Result>(name: string, work: () => Result): Result {
    if (!this.traces.has(name)) this.traces.set(name, new Trace());
    return this.hooks.trace(this.traces.get(name)!, work);
  }

  /** All that is filed under a name, also by the code of other files that a type was inferred from. */
  askedDuring(name: string): Asked | undefined {
    return this.collect([this.traces.get(name)], () => true);
  }

  /**
   * All that was asked in the code of some files, or is filed under their paths. What was asked to
   * infer a type in one of the `settled` files is left out: that type has a fingerprint.
   */
  askedIn(paths: readonly string[], settled: ReadonlySet<string>): Asked | undefined {
    const starts = paths.flatMap((path) => [
      this.traces.get(path),
      ...this.hooks.places.within(path),
    ]);
    return this.collect(
      starts,
      ({ path, isHeritage }) => isHeritage || !settled.has(path) || paths.includes(path),
    );
  }

  /** The members that decide what an alias stands for, as those of `Row` do for `keyof Row`, if they can be told. */
  membersBehind(
    alias: ts.Symbol,
    typeArguments: readonly ts.Type[] | undefined,
  ): Address[] | undefined {
    const trace = new Trace<Question>();
    this.hooks.trace(trace, () => this.hooks.expand(alias, typeArguments));
    let readsCode = false;
    // A place has more questions once it is checked, which must not show in a fingerprint.
    const asked = this.collect(
      [trace],
      ({ isHeritage }) => ((readsCode ||= !isHeritage), isHeritage),
    );
    return readsCode ? undefined : asked?.members;
  }

  private collect(
    starts: readonly (Trace<Question> | undefined)[],
    enters: (place: Place<Question>) => boolean,
  ): Asked | undefined {
    if (!this.isObserving) return undefined;
    const reached = reach<Step<Question>>(
      starts.filter((it) => !!it),
      (step) => {
        if (step instanceof Trace) return step instanceof Place && !enters(step) ? [] : step.steps;
        return step === UNION_ORDER ? [] : step.shape.passOn(step);
      },
    );
    const members: Address[] = [];
    for (const step of reached)
      if (step !== UNION_ORDER && !(step instanceof Trace)) members.push(...this.addressesOf(step));
    return { members, restsOnUnionOrder: reached.has(UNION_ORDER) };
  }

  private addressesOf(question: MemberQuestion): Address[] {
    let addresses = this.addresses.get(question);
    if (!addresses) {
      const member = keyOf(question);
      const owners =
        member === undefined ? [] : question.shape.symbol.declarations!.filter(isWatched);
      addresses = owners.map((it) => memberAddress(this.addressOf(it), member!));
      this.addresses.set(question, addresses);
    }
    return addresses;
  }
}

/** What a script declares is global, and so counts in full for every module. */
const isWatched = (node: ts.Declaration): boolean =>
  mayHaveMembersByName(node) && ts.isExternalModule(node.getSourceFile());

/** A declaration with a symbol for a name has all its members in its signature. */
function keyOf({ shape: { isStatic }, name }: MemberQuestion): string | undefined {
  if (name === undefined) return isStatic ? ALL_MEMBERS.static : ALL_MEMBERS.instance;
  if (name === ts.InternalSymbolName.Constructor) return CONSTRUCTOR;
  const plain = (name as string).replace(/^__#\d+@/, '') as ts.__String;
  return hasPlainName(plain)
    ? memberKey(ts.unescapeLeadingUnderscores(plain), isStatic)
    : undefined;
}
