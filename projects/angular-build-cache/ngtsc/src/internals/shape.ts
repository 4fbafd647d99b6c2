import { CannotSlice } from 'angular-build-cache/internal';

// Everything that is not public API of Angular or TypeScript is touched in this folder alone. Each
// shape is checked before use; a surprise ends in a whole build.

export function expectShape(condition: unknown, what: string): asserts condition {
  if (!condition) throw new CannotSlice(`this compiler's internals have changed shape (${what})`);
}

export function withMethods<T extends object>(value: unknown, what: string, names: (keyof T)[]): T {
  for (const name of names) {
    expectShape(typeof (value as T | undefined)?.[name] === 'function', `${what}.${String(name)}`);
  }
  return value as T;
}

/** Has `first` run before each call of some methods, with their arguments. */
export function precede<Name extends string, Arguments extends unknown[]>(
  owner: Record<Name, (...given: never[]) => unknown>,
  names: Name[],
  first: (...given: Arguments) => void,
): void {
  for (const name of names) {
    expectShape(typeof owner?.[name] === 'function', name);
    const method = owner[name].bind(owner) as (...given: unknown[]) => unknown;
    owner[name] = (...given: unknown[]) => {
      first(...(given as Arguments));
      return method(...given);
    };
  }
}
