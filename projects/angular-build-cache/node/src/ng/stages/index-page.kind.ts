import { relativePath } from 'angular-build-cache/internal';
import { normalize } from 'pathe';
import * as v from 'valibot';
import { hashOf } from '../../codec';
import { textAt } from '../inputs/snapshot';
import type { IndexPage, IndexPageJob } from '../internals/shapes';
import { type Content, contentSchema } from './contents';
import { toJson } from './frozen';
import { type Stage, type StageCache, Unreplayable } from './stage';

/** The CLI fetches the style sheets of these. */
const FONT_HOSTS = /fonts\.googleapis\.com|use\.typekit\.net/i;

interface IndexInput extends IndexPageJob {
  /** The files of the output that were read, with their hashes. */
  readonly read: Map<string, string>;
}

/** Makes the index page, unless the result is known. Most of that time goes to its critical CSS. */
export async function indexPageThrough(
  cache: StageCache,
  job: IndexPageJob,
  run: (readAsset: IndexPageJob['readAsset']) => Promise<IndexPage>,
): Promise<IndexPage> {
  const { indexPath, postTransform, generateDedicatedSSRContent } = job.options;
  const obstacle = postTransform
    ? 'a function of the builder transforms it'
    : generateDedicatedSSRContent
      ? 'it is also made for a server'
      : FONT_HOSTS.test(textAt(indexPath) ?? '') && 'it takes fonts from the network';
  if (obstacle) return cache.past(indexPageKind, obstacle, () => run(job.readAsset));
  const read = new Map<string, string>();
  const readAsset = async (path: string): Promise<string> => {
    read.set(path, await stateOfAsset(path, job));
    return job.readAsset(path);
  };
  return (await cache.through(indexPageKind, { ...job, read }, () => run(readAsset))).output;
}

const stateOfAsset = (path: string, { readAsset }: IndexPageJob): Promise<string> =>
  readAsset(path).then(hashOf, () => 'absent');

export const indexPageKind: Stage<IndexInput, IndexPage, { page: Content; warnings: string[] }> = {
  name: 'index page',
  version: 1,
  retention: { total: 3, alike: 3 },
  schema: () => v.object({ page: contentSchema(), warnings: v.array(v.string()) }),
  place: ({ options, request }, { root }) => ({
    subject: [relativePath(root, normalize(options.indexPath)), request.lang ?? []]
      .flat()
      .join(' in '),
    directory: root,
  }),
  key: ({ options: { indexPath, ...options }, request }, { snapshot }) => ({
    source: snapshot.bytes(normalize(indexPath)),
    options: hashOf(toJson(options)),
    'list of files': hashOf(toJson(request)),
  }),
  stateOf: (_, path, __, job) => stateOfAsset(path, job),
  record({ csrContent, warnings, errors }, { options, read }, { snapshot, contents }) {
    if (errors.length > 0) throw new Unreplayable('it failed');
    if (!snapshot.isFileSettled(normalize(options.indexPath)))
      throw new Unreplayable('it changed during the build');
    return {
      value: { page: contents.keep(csrContent), warnings: [...warnings] },
      dependencies: [...read].map(([path, state]) => ['output', path, state]),
    };
  },
  replay: ({ page, warnings }, _, { contents }) => ({
    csrContent: contents.textOf(page),
    warnings,
    errors: [],
  }),
};
