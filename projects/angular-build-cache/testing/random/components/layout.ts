import { posix } from 'node:path';
import type { Choices } from '../choices';

/** A class in a file of its own. */
export interface Part {
  readonly id: string;
  readonly name: string;
  readonly path: string;
  /** Its path as imports write it. */
  readonly specifier: string;
}

export interface Unit extends Part {
  readonly index: number;
  readonly isComponent: boolean;
  /** The NgModule that declares it; none if it is standalone. */
  readonly owner: Part | undefined;
}

export interface Layout {
  readonly units: readonly Unit[];
  readonly modules: readonly Part[];
}

/** Decides which components, directives and NgModules exist, under which names, and where. */
export function layoutOf(choices: Choices): Layout {
  const part = (id: string): Part => {
    const [specifier, ending] = choices.pick(`${id} place`, [
      [id, '.ts'],
      [id, '/index.ts'],
      [`moved/${id}`, '.ts'],
    ]);
    const name = id.toUpperCase() + choices.pick(`${id} name`, ['', 'Renamed']);
    return { id, name, specifier, path: specifier + ending };
  };
  const modules = ['m0', 'm1', 'm2'].map(part);
  const units = [0, 1, 2, 3, 4]
    .filter((index) => index % 3 !== 1 || !choices.flag(`u${index} removed`))
    .map((index) => ({
      ...part(`u${index}`),
      index,
      isComponent: index > 1 !== choices.pick(`u${index} kind`, [false, false, true]),
      owner: choices.pick(`u${index} owner`, [
        ...(index % 2 ? [modules[1], undefined] : [undefined, modules[1]]),
        ...modules,
        undefined,
      ]),
    }));
  return { units, modules };
}

/** Collects the imports of one file as it is written. */
export class Imports {
  readonly lines = new Set<string>();

  constructor(
    private readonly self: { id: string; path: string },
    private readonly choices: Choices,
  ) {}

  /** A name from a file of the app, taken from there or from the barrel. */
  own(name: string, specifier: string): string {
    const from = this.choices.flag(`${this.self.id} uses the barrel`) ? 'barrel' : specifier;
    const path = posix.relative(posix.dirname(this.self.path), from) || '../index';
    return this.package(name, path.startsWith('.') ? path : `./${path}`);
  }

  part({ name, specifier }: Part): string {
    return this.own(name, specifier);
  }

  package(name: string, specifier: string): string {
    this.lines.add(`${name} from ${specifier}`);
    return name;
  }
}
