import { type Computed, type Query, Recorder } from 'angular-build-cache/internal';
import { dirname, join, relative } from 'pathe';
import * as v from 'valibot';
import { installedVersions } from '../compiler/peers';
import type { NodeDisk } from '../files/node-disk';
import { areUnchangedSince } from '../files/unchanged-since';
import { hashOf } from '../codec';
import type { Overrides, ParsedTsconfig } from './parse-tsconfig';
import { parseOnDisk } from './read-project';
import { listCandidates, type RootSearch } from './root-candidates';

export interface TsconfigContext {
  readonly path: string;
  /** The cache folder. A record is filed under the way from there to the tsconfig's folder. */
  readonly cacheDirectory: string;
  /** A view that has read nothing before `since`. */
  readonly files: NodeDisk;
  readonly since: number;
}

type Flat = ParsedTsconfig['tsconfig'];

/** A tsconfig with all that it extends and includes, so that a build with no miss needs no TypeScript. */
export const tsconfigKind: Query<Overrides | undefined, Flat, TsconfigContext> = {
  name: 'tsconfig',
  version: 1,
  retention: { total: 16, alike: 8 },
  schema() {
    const options = v.record(v.string(), v.unknown());
    const files = v.array(v.string());
    return v.object({ compilerOptions: options, angularCompilerOptions: options, files });
  },
  place: (_, { path, cacheDirectory }) => ({
    subject: `${relative(cacheDirectory, dirname(path))}/`,
    directory: dirname(path),
  }),
  key: (overrides, { path, files }) => ({
    // Not its name, which some tools make up anew in each run.
    source: files.hashOf(path) ?? '',
    typescript: installedVersions().typescript,
    overrides: overrides
      ? hashOf(
          JSON.stringify({ ...overrides, directory: relative(dirname(path), overrides.directory) }),
        )
      : '',
  }),
  stateOf: (type, search, { path }) =>
    type === 'listing'
      ? listCandidates(dirname(path), JSON.parse(search) as RootSearch).hash
      : undefined,
  compute: async ([overrides], context) => [parseTracked(overrides, context)],
};

/** Parses the tsconfig, and gives all that this read besides its own text. */
export function parseTracked(
  overrides: Overrides | undefined,
  { path, files, since }: TsconfigContext,
): Computed<Flat> {
  const root = dirname(path);
  const recorder = new Recorder(files);
  const read = [path];
  const { tsconfig, search } = parseOnDisk(path, files, overrides, (file) => {
    if (file === path) return;
    read.push(file);
    recorder.hashOf(file);
  });
  const { configFile: _, ...value } = tsconfig;
  if (!search) return { value, isUncacheable: true };

  const { allowJs, checkJs } = value.compilerOptions;
  const rootSearch = { ...search, withScripts: !!(allowJs ?? checkJs) };
  const { hash, found, folders } = listCandidates(root, rootSearch);
  // A root file that the listing does not cover may go.
  for (const file of value.files) if (!found.has(file)) recorder.kindOf(join(root, file));
  return {
    value,
    dependencies: [
      ...recorder.dependenciesFrom(root),
      ['listing', JSON.stringify(rootSearch), hash],
    ],
    // TypeScript has listed the folders by itself.
    isUncacheable: !areUnchangedSince([...read, ...folders], since),
  };
}
