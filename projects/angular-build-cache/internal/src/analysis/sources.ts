import type { Reason } from '../api';
import { type Composite, type Key, short } from '../engine/key';
import type { Miss } from '../engine/kind';
import { type Dependency, textsAmong } from '../files/dependencies';
import { relativePath } from '../files/paths';
import type { ScannedFile } from '../program/scanner';

export const quote = (name: string): string => `\`${name}\``;

/** The files among some dependencies whose text was read, as parts of a key. */
export const filesAmong = (
  dependencies: readonly Dependency[],
  directory: string,
  root: string,
): [string, string][] =>
  textsAmong(dependencies, directory).map(([path, hash]) => [
    relativePath(root, path),
    short(hash),
  ]);

/** The first part of a module's keys: its own text and that of its templates. */
export function sourcesPart(
  root: string,
  file: ScannedFile,
  resources: { hash: string; dependencies: readonly Dependency[] },
  declarations?: () => Key,
): Composite {
  return {
    hash: file.hash + resources.hash,
    parts: () => ({
      [relativePath(root, file.path)]: { hash: file.hash, parts: declarations ?? (() => ({})) },
      ...Object.fromEntries(filesAmong(resources.dependencies, file.directory, root)),
    }),
  };
}

export const edited = (file: string): Reason => ({
  kind: 'edited',
  file,
  message: `${quote(file)} was edited`,
});

/** The reason for a miss, where it is the same for a module's check and for its output. */
export function commonReason(miss: Miss, forNoRecord: Reason): Reason | undefined {
  switch (miss.cause) {
    case 'new':
      return forNoRecord;
    case 'version':
      return { kind: 'options', message: 'this release of the cache has other rules for it' };
    case 'unusable':
      return { kind: 'new', message: 'its record could not be used' };
    case 'dependency':
      return undefined;
    case 'key': {
      const [{ label, within }] = miss.changes;
      if (label !== 'sources') return undefined;
      return within[0]
        ? edited(within[0].label)
        : { kind: 'edited', message: 'it was edited, or a resource that it names came or went' };
    }
  }
}
