import { relativePath } from 'angular-build-cache/internal';
import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { join, normalize } from 'pathe';
import * as v from 'valibot';
import { hashOf } from '../../codec';
import type { Flattened, Flattening } from '../internals/packager-shapes';
import { type Content, contentSchema } from '../stages/contents';
import { type Stage, type StageCache, Unreplayable } from '../stages/stage';

interface FlatInput {
  readonly job: Flattening;
  /** Those of the bundlers. */
  readonly versions: string;
}

interface FlatFile<Text> {
  readonly type: 'chunk' | 'asset';
  readonly fileName: string;
  readonly text: Text;
}

interface FlatOutput {
  readonly files: readonly FlatFile<string>[];
  readonly hasWarned: boolean;
}

const TYPINGS = /\.d\.[cm]?ts(\.map)?$/;
/** A name without a folder, so that a forged record gets no other file written. */
const BUNDLE_NAME = /^[^/\\]+\.(mjs|d\.ts)(\.map)?$/;

/** Writes the bundle of an entry point's scripts or typings, and bundles only if it is not known. */
export async function flattenThrough(
  cache: StageCache,
  input: FlatInput,
  run: () => Promise<{ flattened: Flattened; hasWarned: boolean }>,
): Promise<Flattened> {
  const { dir } = input.job;
  let made: Flattened | undefined;
  const { output } = await cache.through(flatBundleKind, input, async () => {
    const { flattened, hasWarned } = await run();
    made = flattened;
    const reading = flattened.files.map(async ({ type, fileName }) => ({
      ...{ type, fileName },
      text: await readFile(join(dir, fileName), 'utf8'),
    }));
    return { files: await Promise.all(reading), hasWarned };
  });
  if (made) return made;
  await mkdir(dir, { recursive: true });
  await Promise.all(output.files.map(({ fileName, text }) => writeFile(join(dir, fileName), text)));
  return {
    files: output.files.map(({ text, ...file }) =>
      file.type === 'chunk' ? { ...file, code: text } : { ...file, source: text },
    ),
  };
}

/** What Rollup or Rolldown made of an entry point's scripts or typings. They take those from memory. */
export const flatBundleKind: Stage<FlatInput, FlatOutput, readonly FlatFile<Content>[]> = {
  name: 'flat bundle',
  shownAs: 'bundle',
  version: 1,
  retention: { total: 4, alike: 3 },
  schema: () =>
    v.array(
      v.object({
        type: v.picklist(['chunk', 'asset']),
        fileName: v.pipe(v.string(), v.regex(BUNDLE_NAME)),
        text: contentSchema(),
      }),
    ),
  place: ({ job: { moduleName, entry } }, { root }) => ({
    subject: TYPINGS.test(entry) ? `the typings of ${moduleName}` : moduleName,
    directory: root,
  }),
  key({ job: { entry, entryName, dir, sourcemap, fileCache }, versions }, { root }) {
    const fromRoot = (path: string): string => relativePath(root, normalize(path));
    const modules = [...fileCache]
      .filter(([path]) => TYPINGS.test(path) === TYPINGS.test(entry))
      .map(([path, { content }]) => `${fromRoot(path)} ${hashOf(content)}`);
    return {
      bundler: versions,
      options: hashOf(JSON.stringify([fromRoot(entry), entryName, fromRoot(dir), sourcemap])),
      modules: hashOf(modules.sort().join()),
    };
  },
  record({ files, hasWarned }, _, { root, contents }) {
    if (hasWarned) throw new Unreplayable('its bundler has something to report');
    if (files.some(({ fileName }) => !BUNDLE_NAME.test(fileName)))
      throw new Unreplayable('it has a file of an unknown kind');
    if (files.some(({ text }) => text.includes(`"${root}/`)))
      throw new Unreplayable('it names the place of the workspace');
    return { value: files.map((it) => ({ ...it, text: contents.keep(it.text) })) };
  },
  replay: (files, _, { contents }) => ({
    files: files.map((it) => ({ ...it, text: contents.textOf(it.text) })),
    hasWarned: false,
  }),
};
