import { assertArray, assertString, messageOf, show } from 'angular-build-cache/internal';
import { markAsCompiled, type Transform } from './transform';

/** Outputs that are already known, by source text. */
export type CompileCache = Readonly<Record<string, string>> | ReadonlyMap<string, string>;

/**
 * The pure form of `ModuleCompilerService.compile`, with the default transform, which only marks
 * text. Returns the outputs and a new cache, and changes no argument.
 */
export function compileModules(
  modules: readonly string[],
  initialCache?: CompileCache,
): { outputs: Record<string, string>; cache: Map<string, string> } {
  const cache = toMap(initialCache);
  const outputs = compileEach(modules, markAsCompiled, (source, compile) => {
    const output = cache.get(source) ?? compile();
    cache.set(source, output);
    return output;
  });
  return { outputs, cache };
}

export function toMap(given: CompileCache | undefined): Map<string, string> {
  const cache: CompileCache = given ?? {};
  if (typeof cache !== 'object' || Array.isArray(cache)) {
    throw new TypeError(
      `angular-build-cache: initialCache must be an object or a Map, but is ${show(cache)}.`,
    );
  }
  // Not `instanceof Map`, which fails for a Map from another frame or a ReadonlyMap of one's own.
  return new Map(Symbol.iterator in cache ? cache : Object.entries(cache));
}

/** Asks `outputOf` once for each distinct source. */
export function compileEach(
  modules: readonly string[],
  transform: Transform,
  outputOf: (source: string, compile: () => string) => string,
): Record<string, string> {
  assertArray('modules', modules);
  for (const [index, source] of modules.entries()) assertString(`modules[${index}]`, source);

  const outputs = new Map<string, string>();
  modules.forEach((source, index) => {
    const compile = (): string => {
      try {
        const output = transform(source);
        assertString('its result', output);
        return output;
      } catch (cause) {
        throw new Error(
          `angular-build-cache: the transform failed on the module at index ${index}: ${messageOf(cause)}`,
          { cause },
        );
      }
    };
    if (!outputs.has(source)) outputs.set(source, outputOf(source, compile));
  });
  // Unlike assignment, this makes '__proto__' a property like any other.
  return Object.fromEntries(outputs);
}
