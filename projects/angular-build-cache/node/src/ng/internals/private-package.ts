import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';

// All that is private to `@angular/build` or ng-packagr is touched in this folder alone, and its
// shape is checked before use. Where a module has two paths, the first is the newer.

/** Those whose compilation was compared with this code. ng-packagr has the numbers of the CLI. */
const KNOWN_VERSIONS = /^(21\.[0-2]|22\.[0-3])\.\d+$/;
const KNOWN_MAJORS = /^2[12]\./;

export type Exports = Record<string | symbol, unknown>;

/** Where a tool has the code that bundles styles. ng-packagr's is a copy of the CLI's. */
export interface StyleModules {
  readonly bundler: string;
  readonly plugins: string;
  readonly sass: string;
}

export function manifestIn(directory: string): { name?: string; version?: string } {
  try {
    return JSON.parse(readFileSync(join(directory, 'package.json'), 'utf8')) as object;
  } catch {
    return {};
  }
}

/** One installed copy of a tool. A method throws if that has changed its shape. */
export abstract class PrivatePackage {
  abstract readonly styleModules: StyleModules;
  readonly version: string;
  readonly require: NodeJS.Require;

  constructor(
    readonly name: string,
    readonly directory: string,
    /** The folder in it that the names of modules start from. */
    private readonly sources: string,
  ) {
    this.version = manifestIn(directory).version ?? '';
    this.require = createRequire(join(directory, 'package.json'));
  }

  /** Any other version may emit differently, and so has to pass a trial. */
  get isKnown(): boolean {
    return KNOWN_VERSIONS.test(this.version);
  }

  assertKnownMajor(): void {
    if (KNOWN_MAJORS.test(this.version)) return;
    throw new Error(`this release does not know ${this.name} ${this.version}`);
  }

  /** Its modules look each other's exports up at each call. */
  replace<T>(name: string, modules: readonly string[], wrap: (original: T) => T): void {
    this.load(...modules)[name] = wrap(this.take<T>(name, ...modules));
  }

  has(module: string): boolean {
    return existsSync(this.pathOf(module));
  }

  take<T>(name: string, ...modules: string[]): T {
    const value = this.load(...modules)[name];
    this.expect(typeof value === 'function', name);
    return value as T;
  }

  load(...modules: string[]): Exports {
    const module = modules.find((it) => this.has(it));
    this.expect(module, modules[0]);
    return this.require(this.pathOf(module)) as Exports;
  }

  expect(condition: unknown, what: string): asserts condition {
    if (!condition) throw new Error(`${this.name} ${this.version} has changed its shape (${what})`);
  }

  private pathOf(module: string): string {
    return join(this.directory, this.sources, `${module}.js`);
  }
}
