import { ancestorsOf } from 'angular-build-cache/internal';
import { readFileSync, realpathSync } from 'node:fs';
import { join, normalize } from 'pathe';
import { decode } from '../files/decode';
import { statOf } from '../files/node-disk';

/** The folder that holds every package in this view. */
export const PACKAGES = '/node_modules';

/**
 * An app's packages as if they lay side by side, whichever way they were installed or linked. It
 * keeps each file that is read.
 */
export class FlatPackages {
  /** Texts by their path in this view. */
  readonly read = new Map<string, string>();
  private readonly directories = new Map<string, string>();

  constructor(private readonly app: string) {}

  isFile(path: string): boolean {
    const real = this.realPathOf(path);
    return real !== undefined && (statOf(real)?.isFile() ?? false);
  }

  textOf(path: string): string | undefined {
    if (!this.read.has(path) && this.isFile(path)) {
      this.read.set(path, decode(readFileSync(this.realPathOf(path)!)));
    }
    return this.read.get(path);
  }

  directoryOf(name: string): string | undefined {
    if (!this.directories.has(name)) {
      // With pnpm, a package that the app does not name lies only beside those that need it.
      const found = [normalize(this.app), ...this.directories.values()]
        .flatMap(ancestorsOf)
        .map((above) => join(above, 'node_modules', name))
        .find((directory) => statOf(join(directory, 'package.json')));
      if (found) this.directories.set(name, normalize(realpathSync(found)));
    }
    return this.directories.get(name);
  }

  private realPathOf(path: string): string | undefined {
    const [, name, rest] = /^\/node_modules\/((?:@[^/]+\/)?[^/]+)\/(.+)$/.exec(path) ?? [];
    const directory = name && this.directoryOf(name);
    return directory && join(directory, rest);
  }
}
