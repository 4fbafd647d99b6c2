import { posix } from 'node:path';
import type { Sources } from '../reference/clean-build';
import type { Dice } from './dice';
import { MUTATORS } from './mutators';
import type { Target } from './mutators/mutator';
import type { Program } from './program';
import { parse } from './syntax';
import { applyEdits, diffOf } from './text-edits';
import { type Vocabulary, vocabularyOf } from './vocabulary';

export interface Mutation {
  kind: string;
  path: string;
  /** The file's new text. */
  text: string;
  diff: string;
}

interface FileFacts {
  vocabulary: Vocabulary;
  words: Set<string>;
  importers: string[];
}

/** Draws mutations of a program, mostly of what its other files use. */
export class Mutations {
  private readonly files = new Map<string, FileFacts>();

  constructor(
    private readonly program: Program,
    private readonly dice: Dice,
  ) {
    const paths = Object.keys(program.sources);
    for (const [path, text] of Object.entries(program.sources)) {
      this.files.set(path, {
        vocabulary: vocabularyOf(path, text),
        words: new Set(text.match(/[\w$-]+/g)),
        importers: paths.filter((other) => program.imports.get(other)?.includes(path)),
      });
    }
  }

  /** `sources` are the program's, with the mutations that were kept. */
  next(sources: Sources, kinds: readonly string[] = Object.keys(MUTATORS)): Mutation {
    const weightOf = (path: string): number => 1 + Math.min(this.factsOf(path).importers.length, 8);
    for (const kind of this.dice.shuffle(kinds)) {
      for (const path of this.dice.shuffle([...this.files.keys()], weightOf)) {
        const mutation = this.mutate(kind, path, sources[path]);
        if (mutation) return mutation;
      }
    }
    throw new Error('The program has nothing to mutate.');
  }

  private mutate(kind: string, path: string, text: string): Mutation | undefined {
    const sites = MUTATORS[kind](this.targetOf(path, text));
    const others = [...this.files].filter(([other]) => other !== path);
    const usersOf = (name = ''): number => others.filter(([, it]) => it.words.has(name)).length;
    for (const site of this.dice.shuffle(sites, (it) => 1 + 4 * Math.min(usersOf(it.name), 3))) {
      const edits = site.edits();
      const mutated = applyEdits(text, edits);
      if (mutated !== text) return { kind, path, text: mutated, diff: diffOf(text, edits) };
    }
    return undefined;
  }

  private targetOf(path: string, text: string): Target {
    return {
      text,
      file: parse(path, text),
      dice: this.dice,
      borrowName: (sort) => this.borrow(sort, path, [...this.files.keys()])?.name ?? 'unheardOf',
      borrowImport: (sort) => {
        const others = [...this.files.keys()].filter((other) => other !== path);
        const found = this.borrow(sort, path, others);
        if (!found) return undefined;
        const relative = posix.relative(posix.dirname(path), found.path);
        return { name: found.name, from: `./${relative.replace(/(\.d)?\.ts$/, '')}` };
      },
    };
  }

  /** Mostly from a neighbour of `path`, such as a subclass or a template that shows it. */
  private borrow(
    sort: keyof Vocabulary,
    path: string,
    lenders: string[],
  ): { name: string; path: string } | undefined {
    const importsOf = (file: string): readonly string[] => this.program.imports.get(file) ?? [];
    const { importers } = this.factsOf(path);
    const near = new Set([...importers, ...[path, ...importers].flatMap(importsOf)]);
    const able = lenders.filter((other) => this.factsOf(other).vocabulary[sort].length > 0);
    const neighbours = able.filter((other) => near.has(other));
    const lender = this.dice.pick(neighbours.length > 0 && !this.dice.oneIn(4) ? neighbours : able);
    if (!lender) return undefined;
    return { name: this.dice.pick(this.factsOf(lender).vocabulary[sort]), path: lender };
  }

  private factsOf(path: string): FileFacts {
    return this.files.get(path)!;
  }
}
