import type { BuildResult } from 'angular-build-cache';
import { parse } from 'es-module-lexer/minimal/js';
import { dirname, join } from 'pathe';

/** For each module of a build, the others that its output imports. */
export function importsIn({ compiled, reused, outputs }: BuildResult): Map<string, string[]> {
  const paths = [...compiled, ...reused].sort();
  const importsOf = (path: string): string[] => {
    const [imports] = parse(outputs[path.replace(/\.ts$/, '.js')] ?? '');
    const candidates = imports.flatMap(({ n: specifier }) => {
      if (!specifier?.startsWith('.')) return [];
      const stem = join(dirname(path), specifier).replace(/\.js$/, '');
      return [`${stem}.ts`, join(stem, 'index.ts')];
    });
    return paths.filter((other) => candidates.includes(other));
  };
  return new Map(paths.map((path) => [path, importsOf(path)]));
}
