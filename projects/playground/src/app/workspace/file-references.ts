import type { SourceModule } from 'angular-build-cache';
import { dirname, join } from 'pathe';

type Files = readonly SourceModule[];

/** A comment, or a string with the keyword that makes it an import. */
const TOKEN =
  /\/\/.*|\/\*[^]*?\*\/|(?<keyword>\b(?:from|import)[\s(]*)?(?<literal>'(?:\\.|[^'\\\n])*'|"(?:\\.|[^"\\\n])*"|`(?:\\[^]|[^`\\])*`)/g;

const isModule = ({ path }: SourceModule): boolean => path.endsWith('.ts');

/** For each module, the others that it imports. */
export function importsIn(files: Files): Map<string, string[]> {
  const modules = files.filter(isModule).sort((a, b) => a.path.localeCompare(b.path));
  const importsOf = (module: SourceModule): string[] => {
    const candidates = stringsIn(module)
      .filter(({ text, isImport }) => isImport && text.startsWith('.'))
      .map(({ path }) => path.replace(/\.[jt]s$/, ''))
      .flatMap((stem) => [`${stem}.ts`, `${stem}.d.ts`, join(stem, 'index.ts')]);
    return modules.map(({ path }) => path).filter((path) => candidates.includes(path));
  };
  return new Map(modules.map((module) => [module.path, importsOf(module)]));
}

/** The modules that a file ends up in: itself, or those that name it as a template or a sheet. */
export function ownersOf(path: string, files: Files): string[] {
  if (path.endsWith('.ts')) return [path];
  return files
    .filter((file) => isModule(file) && stringsIn(file).some((it) => it.path === path))
    .map((file) => file.path);
}

/** Scans the source, as a failed build has no outputs and a parser would refuse half-typed code. */
function stringsIn(module: SourceModule): { text: string; path: string; isImport: boolean }[] {
  return [...module.source.matchAll(TOKEN)].flatMap(({ groups = {} }) => {
    if (!groups['literal']) return [];
    const text = groups['literal'].slice(1, -1);
    return { text, path: join(dirname(module.path), text), isImport: !!groups['keyword'] };
  });
}
