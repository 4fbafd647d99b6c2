import ts from 'typescript';
import type { Dice } from './dice';
import type { Program } from './program';
import { decoratorCalls, fieldsNamed, findAll, isModule, nameOf, parse } from './syntax';

/** Cuts small programs that compile on their own out of a large one. */
export class SubPrograms {
  /** Files that every part needs, although nothing imports them. */
  private readonly globals: string[];
  /** The NgModule of each file's classes, without which their templates have no scope. */
  private readonly ngModules: Map<string, string[]>;

  constructor(private readonly whole: Program) {
    const modules = Object.entries(whole.sources).filter(([path]) => isModule(path));
    const matching = (pattern: RegExp): ts.SourceFile[] =>
      modules.filter(([, text]) => pattern.test(text)).map(([path, text]) => parse(path, text));
    this.globals = modules.filter(([, text]) => declaresGlobals(text)).map(([path]) => path);
    this.ngModules = ngModulesOf(matching(/@Component\b/), matching(/\bdeclarations\b/));
  }

  /** At most `size` modules, unless the global declarations alone need more. */
  pick(size: number, dice: Dice): Program {
    const modules = Object.keys(this.whole.sources).filter(isModule);
    let files = this.closureOf(this.globals, new Set(), Infinity)!;
    // A file that imports little adds little that could go stale.
    const weightOf = (path: string): number => 1 + this.whole.imports.get(path)!.length ** 2;
    for (const path of dice.shuffle(modules, weightOf)) {
      files = this.closureOf([path], files, size) ?? files;
    }
    const paths = Object.keys(this.whole.sources).filter((path) => files.has(path));
    const imported = new Set(paths.flatMap((path) => this.whole.imports.get(path)!));
    const own = paths.filter(isModule);
    return {
      // All of them, as no file of a cycle is without an importer.
      rootFiles: [
        ...own.filter((it) => !imported.has(it)),
        ...own.filter((it) => imported.has(it)),
      ],
      sources: Object.fromEntries(paths.map((path) => [path, this.whole.sources[path]])),
      imports: this.whole.imports,
    };
  }

  /** `known` with `starts` and all that they need, unless that is more than `limit` modules. */
  private closureOf(starts: string[], known: Set<string>, limit: number): Set<string> | undefined {
    let room = limit - [...known].filter(isModule).length;
    const added = new Set(starts.filter((path) => !known.has(path)));
    for (const path of added) {
      if (isModule(path) && --room < 0) return undefined;
      const needed = [...this.whole.imports.get(path)!, ...(this.ngModules.get(path) ?? [])];
      for (const other of needed) if (!known.has(other)) added.add(other);
    }
    return new Set([...known, ...added]);
  }
}

/** Not the augmentations of packages, which would bring their typings into every part. */
const declaresGlobals = (text: string): boolean =>
  /^declare global\b|^\/\/\/\s*<reference/m.test(text) || !/^(import|export)\b/m.test(text);

/** By name alone, as `declarations` is often a constant and a class often comes from a barrel. */
function ngModulesOf(
  components: ts.SourceFile[],
  ngModules: ts.SourceFile[],
): Map<string, string[]> {
  const declarers = ngModules
    .filter((file) => decoratorCalls(file, ['NgModule']).length > 0)
    .map((file) => ({
      path: file.fileName,
      names: new Set(findAll(file, ts.isIdentifier).map(({ text }) => text)),
    }));
  const declarersOf = (file: ts.SourceFile): string[] =>
    file.statements
      .filter((it) => fieldsNamed(it, 'standalone').some((field) => /false$/.test(field.getText())))
      .flatMap((it) => declarers.filter(({ names }) => names.has(nameOf(it) ?? '')))
      .map(({ path }) => path);
  return new Map(components.map((file) => [file.fileName, declarersOf(file)]));
}
