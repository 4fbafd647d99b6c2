import { type Computed, PATH_MARK } from 'angular-build-cache/internal';
import type { Metafile } from 'esbuild';
import { isAbsolute, normalize, relative, resolve } from 'node:path';
import * as v from 'valibot';
import { hashOf } from '../../codec';
import type { BuiltFile, WithFiles } from '../internals/shapes';
import { asBuffer, type Content, contentSchema } from './contents';
import { type StageContext, Unreplayable } from './stage';

/** A copy of a result with files, which the CLI cannot change as it does the result itself. */
export interface Frozen {
  readonly files: readonly BuiltFile[];
  /** All its other fields, as JSON. */
  readonly details: string;
  readonly hasErrors?: boolean;
}

export interface StoredFiles {
  readonly files: readonly {
    readonly path: string;
    /** `path` starts at the workspace, and was given with that. */
    readonly isAbsolute: boolean;
    readonly hash: string;
    readonly type?: number;
    readonly content: Content;
  }[];
  readonly details: Content;
}

const MAP = `${PATH_MARK}map`;
const SET = `${PATH_MARK}set`;
const ROOT = `${PATH_MARK}root`;

/** JSON that keeps maps and sets. */
export const toJson = (value: unknown): string =>
  JSON.stringify(value, (_, it: unknown) =>
    it instanceof Map ? { [MAP]: [...it] } : it instanceof Set ? { [SET]: [...it] } : it,
  );

export function freeze({ outputFiles = [], ...rest }: WithFiles): Frozen {
  const files = outputFiles.map(({ path, contents, hash, type }) => ({
    path,
    contents,
    hash,
    type,
  }));
  if (rest.errors?.length) return { files: [], details: '', hasErrors: true };
  // Field by field, as a function for each value of a metafile would take ten times as long.
  const fields = Object.entries(rest).map(([name, value]) => [
    name,
    name.startsWith('metafile') ? JSON.stringify(value) : toJson(value),
  ]);
  const present = fields.filter(([, json]) => json !== undefined);
  return { files, details: present.map((field) => field.join(' ')).join('\n') };
}

/** `convert` gives a file the methods that its receiver expects. */
export function thaw<Result extends WithFiles>(
  { files, details }: Frozen,
  convert: (file: BuiltFile) => BuiltFile,
): Result {
  return { ...fieldsOf(details), outputFiles: files.map(convert) } as unknown as Result;
}

export function fieldsOf(details: string): Record<string, unknown> {
  const revive = (_: string, it: Record<string, []> | null): unknown =>
    it?.[MAP] ? new Map(it[MAP]) : it?.[SET] ? new Set(it[SET]) : it;
  const fields = details
    .split('\n')
    .filter(Boolean)
    .map((line) => {
      const [name, json] = [line.slice(0, line.indexOf(' ')), line.slice(line.indexOf(' '))];
      return [name, JSON.parse(json, name.startsWith('metafile') ? undefined : revive)];
    });
  return Object.fromEntries(fields) as Record<string, unknown>;
}

/** The CLI adds what components' styles give to a bundle in the order that they happen to be done. */
export const inFixedOrder = <File extends { path: string }>(files: readonly File[]): File[] =>
  [...files].sort((a, b) => Number(a.path > b.path) - Number(a.path < b.path));

export const digestOf = (files: readonly BuiltFile[]): string =>
  hashOf(
    inFixedOrder(files)
      .map((it) => [it.path, it.type, hashOf(it.contents)])
      .join(),
  );

/** The CLI writes a file wherever its path says, so that must not lead out of the output folder. */
const staysInside = (path: string): boolean =>
  !isAbsolute(path) && !/^[a-z]:|(^|[/\\])\.\.([/\\]|$)/i.test(path);

export const storedFilesSchema = (): v.GenericSchema<unknown, StoredFiles> =>
  v.object({
    files: v.array(
      v.object({
        path: v.pipe(v.string(), v.check(staysInside)),
        isAbsolute: v.boolean(),
        hash: v.string(),
        type: v.optional(v.number()),
        content: contentSchema(),
      }),
    ),
    details: contentSchema(),
  });

/** A result that names the workspace's place depends on it: hashes of that may be in it too. */
export function storeFiles(
  { files, details, hasErrors }: Frozen,
  { root, contents }: StageContext,
): Required<Pick<Computed<StoredFiles>, 'value' | 'dependencies'>> {
  if (hasErrors) throw new Unreplayable('it failed');
  const stored = files.map(({ path, hash, type, contents: bytes }) => ({
    path: isAbsolute(path) ? relative(root, path) : path,
    ...{ isAbsolute: isAbsolute(path), hash, type, content: contents.keep(bytes) },
  }));
  if (!stored.every(({ path }) => staysInside(path)))
    throw new Unreplayable('one of its files lies outside the output folder');
  const spellings = [...new Set([root, inJson(root), encodeURI(root)])];
  const namesRoot = spellings.some(
    (it) =>
      details.search(startOf(it)) >= 0 ||
      files.some(({ contents }) => namesPlace(asBuffer(contents), it)),
  );
  return {
    value: { files: stored, details: contents.keep(withoutRoot(details, root)) },
    dependencies: [
      ...(namesRoot ? [['root', '', hashOf(root)]] : []),
      // The paths in a metafile and in the names of files have the system's separator.
      ['separator', '', normalize('/')],
    ] as [string, string, string][],
  };
}

export function restoreFiles(
  { files, details }: StoredFiles,
  { root, contents }: StageContext,
): Frozen {
  return {
    files: files.map(({ path, isAbsolute, hash, type, content }) => ({
      path: isAbsolute ? resolve(root, path) : path,
      ...{ hash, type, contents: contents.bytesOf(content) },
    })),
    details: contents.textOf(details).replaceAll(ROOT, () => inJson(root)),
  };
}

/** Throws for a stored bundle that the CLI must not get. It reads the licences of what a metafile names. */
export function assertSound({ details }: Frozen, { guard, root }: StageContext): void {
  const { metafile, metafiles = { metafile }, warnings } = fieldsOf(details);
  const outputs = Object.values(metafiles as Record<string, Metafile>).flatMap((it) =>
    Object.values(it.outputs),
  );
  const inputs = outputs.flatMap((it) => Object.keys(it.inputs));
  if (!Array.isArray(warnings) || !inputs.every((it) => guard.mayReadRecorded(it, root)))
    throw new Error('The record of a bundle is damaged.');
}

export const stateOfPlace = (
  type: string,
  _: string,
  { root }: StageContext,
): string | undefined =>
  type === 'root' ? hashOf(root) : type === 'separator' ? normalize('/') : undefined;

/** JSON with a mark in the place of the workspace. */
export const withoutRoot = (json: string, root: string): string =>
  json.replace(startOf(inJson(root)), ROOT);

/** Only where a path begins: the root `/app` is also a part of `src/app/a.ts`. */
const startOf = (root: string): RegExp =>
  new RegExp(`(?<![\\w.-])${root.replace(/[^\w\x80-\uffff]/g, '\\$&')}(?![\\w.-])`, 'g');

const namesPlace = (bytes: Buffer, root: string): boolean =>
  bytes.includes(root) && bytes.toString().search(startOf(root)) >= 0;

const inJson = (root: string): string => JSON.stringify(normalize(root)).slice(1, -1);
