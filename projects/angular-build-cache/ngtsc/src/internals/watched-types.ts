import ts from 'typescript';
import type { QuestionLog } from './question-log';

/** The instance or the static side of a class or interface, in all its instantiations. */
export class Shape {
  /** Those that it inherits members from. */
  readonly bases = new Set<Shape>();
  readonly all: MemberQuestion = { shape: this };
  private readonly byName = new Map<ts.__String, MemberQuestion>();

  constructor(
    readonly symbol: ts.Symbol,
    readonly isStatic: boolean,
  ) {}

  member(name: ts.__String): MemberQuestion {
    let question = this.byName.get(name);
    if (!question) this.byName.set(name, (question = { shape: this, name }));
    return question;
  }

  /** What a question comes to ask of the bases. */
  passOn({ name }: MemberQuestion): MemberQuestion[] {
    if (name === undefined) return [...this.bases].map(({ all }) => all);
    const own = (this.isStatic ? this.symbol.exports : this.symbol.members)?.get(name);
    // In JavaScript, an assignment to `this.name` declares a member only if no base has it.
    const overrides = !!own?.valueDeclaration && !ts.isExpression(own.valueDeclaration);
    const isAnswered = name === ts.InternalSymbolName.Constructor || overrides;
    return isAnswered ? [] : [...this.bases].map((base) => base.member(name));
  }
}

/** For the member of a name, present or not, or for all members. */
export interface MemberQuestion {
  readonly shape: Shape;
  readonly name?: ts.__String;
}

type SymbolTable = ReadonlyMap<ts.__String, ts.Symbol>;
type Log = Pick<QuestionLog<unknown>, 'steps'>;

/** Holds the members of one type, and logs each look at them. It stands in for their table. */
export class Watch {
  table: SymbolTable | undefined;
  properties: unknown;
  constructSignatures: unknown;

  constructor(
    readonly shape: Shape,
    private readonly log: Log,
  ) {}

  get size(): number {
    return this.all().size;
  }

  get(name: ts.__String): ts.Symbol | undefined {
    this.ask(this.shape.member(name));
    return this.table?.get(name);
  }

  has(name: ts.__String): boolean {
    return this.get(name) !== undefined;
  }

  forEach(visit: Parameters<SymbolTable['forEach']>[0]): void {
    this.all().forEach(visit);
  }

  keys(): Iterable<ts.__String> {
    return this.all().keys();
  }

  values(): Iterable<ts.Symbol> {
    return this.all().values();
  }

  entries(): Iterator<[ts.__String, ts.Symbol]> {
    return this.all().entries();
  }

  [Symbol.iterator](): Iterator<[ts.__String, ts.Symbol]> {
    return this.entries();
  }

  ask(question: MemberQuestion): void {
    this.log.steps.push(question);
  }

  private all(): SymbolTable {
    this.ask(this.shape.all);
    return this.table ?? new Map();
  }
}

interface WatchedType {
  watch: Watch;
}

const accessors = (
  get: (watch: Watch) => unknown,
  field: 'table' | 'properties' | 'constructSignatures',
): PropertyDescriptor => ({
  get(this: WatchedType) {
    return get(this.watch);
  },
  set(this: WatchedType, value: never) {
    this.watch[field] = value;
  },
});

const OF_EITHER_SIDE = {
  members: accessors((watch) => watch.table && watch, 'table'),
  properties: accessors((watch) => (watch.ask(watch.shape.all), watch.properties), 'properties'),
};
const OF_STATIC_SIDE = {
  ...OF_EITHER_SIDE,
  constructSignatures: accessors(
    (watch) => (
      watch.ask(watch.shape.member(ts.InternalSymbolName.Constructor)),
      watch.constructSignatures
    ),
    'constructSignatures',
  ),
};

/**
 * Watches the fields in which the checker keeps a type's members, from before it fills them. So no
 * reader can be overlooked, whichever function it is in.
 */
export function watch(type: ts.Type & Partial<WatchedType>, shape: Shape, log: Log): Watch {
  if (!type.watch) {
    type.watch = new Watch(shape, log);
    Object.defineProperties(type, shape.isStatic ? OF_STATIC_SIDE : OF_EITHER_SIDE);
  }
  return type.watch;
}

export const watchOf = (type: ts.Type): Watch | undefined => (type as Partial<WatchedType>).watch;
