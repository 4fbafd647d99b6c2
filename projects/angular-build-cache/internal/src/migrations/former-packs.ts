import * as v from 'valibot';
import type { Project } from '../backend/project';
import type { Hash } from '../codec';
import { packKeysIn } from '../store/pack-layout';
import type { PackStore } from '../store/pack-store';
import type { Versions } from '../versions';

/** What is needed to find a build's records in an earlier format. */
export interface FormerBuild {
  readonly project: Project;
  readonly versions: Versions;
  readonly stores: readonly PackStore[];
  readonly hash: Hash;
  readonly warn: (message: string) => void;
}

/** A record of format 1 or 2. Its key was `needs`, with a line for each part. */
export interface FormerRecord {
  readonly kind: string;
  readonly needs: string;
  readonly answer: unknown;
}

/** Gives the records that the stores have for some subjects. It reads each pack once. */
export function formerPacks(
  format: 1 | 2,
  build: FormerBuild,
): (subjects: readonly string[]) => Promise<Map<string, FormerRecord[]>> {
  const { stores, hash, warn } = build;
  const read = new Map(stores.map((store) => [store, new Set<string>()]));
  const found = new Map<string, FormerRecord[]>();
  return async (subjects) => {
    const packKeyOf = packKeysIn(hash(optionsOf(format, build)).slice(0, 16), hash);
    const record = v.object({ kind: v.string(), needs: v.string(), answer: v.unknown() });
    const schema = v.array(v.strictTuple([v.string(), v.array(record)]));
    for (const [store, keys] of read) {
      const unread = [...new Set(subjects.map(packKeyOf))].filter((key) => !keys.has(key));
      if (unread.length === 0) continue;
      for (const key of unread) keys.add(key);
      for (const [subject, records] of (await store.readFormer(unread, schema, warn)).flat())
        found.set(subject, [...(found.get(subject) ?? []), ...records]);
    }
    return new Map(subjects.map((subject) => [subject, found.get(subject) ?? []]));
  };
}

function optionsOf(format: number, { project, versions }: FormerBuild): string {
  const { root, compilerOptions, angularCompilerOptions, configFile, workingDirectory } = project;
  const { name, ...cli } = project.target;
  return JSON.stringify([
    format,
    versions.angular,
    versions.typescript,
    compilerOptions,
    angularCompilerOptions,
    configFile !== undefined,
    workingDirectory ?? '',
    compilerOptions['mapRoot'] ? root : '',
    ...(name === 'cli' ? [cli, configFile] : []),
  ]);
}
