import * as v from 'valibot';
import { hashOf } from '../../codec';
import type { BuiltFile, Inlined, Inlining } from '../internals/shapes';
import {
  digestOf,
  freeze,
  type Frozen,
  inFixedOrder,
  restoreFiles,
  stateOfPlace,
  type StoredFiles,
  storedFilesSchema,
  storeFiles,
  thaw,
} from './frozen';
import type { Stage, StageCache } from './stage';

type Locale = Inlining['locales'][number];

interface InliningInput extends Locale {
  readonly files: readonly BuiltFile[];
  /** Hashes of the files, and of the inliner's options. */
  readonly shared: { bundle: string; options: string };
}

interface StoredInlining extends StoredFiles {
  /** For each file of the result: its place in the bundle if it is unchanged, or else -1. */
  readonly copies: readonly number[];
}

const digests = new WeakMap<object, string>();

/** Translates a bundle into the locales whose results are not known, all in one run. */
export async function inlineThrough(
  cache: StageCache,
  { options, files, locales }: Inlining,
  run: (locales: readonly Locale[]) => Promise<Map<string, Inlined>>,
  { version, convert }: { version: string; convert: (file: BuiltFile) => BuiltFile },
): Promise<Map<string, Inlined>> {
  // The results are large, and outside CI the CLI keeps them itself.
  if (options.persistentCachePath)
    return cache.past(inliningKind, 'the Angular CLI has its own cache for it', () => run(locales));
  if (!digests.has(files)) digests.set(files, digestOf(files));
  const shared = {
    bundle: digests.get(files)!,
    options: hashOf(JSON.stringify([version, { ...options, maxConcurrency: undefined }])),
  };

  const missed: Locale[] = [];
  let undecided = locales.length;
  let begin: () => void;
  const results = new Promise<void>((resolve) => (begin = resolve)).then(() =>
    missed.length > 0 ? run(missed) : undefined,
  );
  const decide = (): void => void (--undecided === 0 && begin());
  const inline = async (locale: Locale): Promise<[string, Inlined]> => {
    let made: Inlined | undefined;
    const input = { ...locale, files: inFixedOrder(files), shared };
    const { output } = await cache.through(inliningKind, input, async () => {
      missed.push(locale);
      decide();
      return freeze((made = (await results)!.get(locale.locale)!));
    });
    if (!made) decide();
    return [locale.locale, made ?? thaw<Inlined>(output, convert)];
  };
  return new Map(await Promise.all(locales.map(inline)));
}

/** A bundle in one locale. It keeps only the files that differ from the bundle's. */
export const inliningKind: Stage<InliningInput, Frozen, StoredInlining> = {
  name: 'inlining',
  version: 1,
  retention: { total: 1, alike: 1 },
  schema: () => v.intersect([storedFilesSchema(), v.object({ copies: v.array(v.number()) })]),
  place: ({ locale }, { root }) => ({ subject: locale, directory: root }),
  key: ({ shared, translation }) => ({
    ...shared,
    translations: hashOf(JSON.stringify(translation ?? null)),
  }),
  stateOf: stateOfPlace,
  record(frozen, { files }, context) {
    const places = new Map(files.map(({ contents }, index) => [contents, index]));
    const copies = frozen.files.map(({ path, contents }) => {
      const index = places.get(contents) ?? -1;
      return files[index]?.path === path ? index : -1;
    });
    const changed = frozen.files.filter((_, index) => copies[index] < 0);
    const { value, dependencies } = storeFiles({ ...frozen, files: changed }, context);
    return { value: { ...value, copies }, dependencies };
  },
  replay(value, { files }, context) {
    const frozen = restoreFiles(value, context);
    const changed = [...frozen.files];
    const all = value.copies.map((index) => (index < 0 ? changed.shift()! : files[index]));
    return {
      ...frozen,
      files: all.map(({ path, contents, hash, type }) => ({ path, contents, hash, type })),
    };
  },
};
