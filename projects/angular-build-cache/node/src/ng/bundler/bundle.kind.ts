import { type Key, locate, relativePath, subjectOf } from 'angular-build-cache/internal';
import type { Message, Metafile } from 'esbuild';
import { resolve as resolveNatively } from 'node:path';
import { isAbsolute, normalize } from 'pathe';
import * as v from 'valibot';
import { INLINE_STYLES, isGlobalStyles } from '../internals/bundler-hooks';
import {
  assertSound,
  fieldsOf,
  type Frozen,
  restoreFiles,
  stateOfPlace,
  type StoredFiles,
  storedFilesSchema,
  storeFiles,
} from '../stages/frozen';
import { type Stage, Unreplayable } from '../stages/stage';
import {
  BundleInputs,
  type CompiledCode,
  entryPointsOf,
  folderOf,
  type ObservedBundle,
  stateOfModule,
} from './bundle-inputs';

export interface BundleJob extends ObservedBundle {
  readonly key: Key;
  /** For a bundle of modules: resolves once they are compiled, to `undefined` if with errors. */
  readonly code?: Promise<CompiledCode | undefined>;
  /** Resolves when the record may take the thread's time, to why there can be none if so. */
  whenToRecord(): Promise<string | undefined>;
}

export interface Bundled extends Frozen {
  /** Absent unless it is replayed. */
  readonly watched?: readonly string[];
}

interface StoredBundle extends StoredFiles {
  readonly watched: readonly string[];
}

/**
 * What esbuild made of some entry points. It depends on the code of the modules in it, on every
 * other file that was read, and on the places where another file could come into their way.
 */
export const bundleKind: Stage<BundleJob, Bundled, StoredBundle> = {
  name: 'bundle',
  version: 1,
  // The last one and the one before it, which an undo or a switch of branch comes back to.
  retention: { total: 3, alike: 2 },
  schema: () => v.intersect([storedFilesSchema(), v.object({ watched: v.array(v.string()) })]),
  place: ({ options }, { root }) => ({
    subject: entryPointsOf(options)
      .slice(0, 3)
      .map((it) => subjectOfEntry(it, root))
      .join(', '),
    directory: root,
  }),
  key: ({ key }) => key,
  paths: ({ watched }) => watched,
  stateOf(type, name, context, { code, sheets, options }) {
    if (type === 'layers') return isGlobalStyles(options) ? undefined : sheets.lentLayers();
    if (type === 'start') return code?.then((it) => it?.start);
    if (type !== 'module') return stateOfPlace(type, name, context);
    return code?.then((it) => it && stateOfModule(it, locate(context.root, name)));
  },

  async record(bundled, job, context) {
    const obstacle = await job.whenToRecord();
    if (obstacle) throw new Unreplayable(obstacle);
    const stored = storeFiles(bundled, context);
    const code = await job.code;
    if (job.code && !code) throw new Unreplayable('the compilation failed, or was not cached');
    const inputs = new BundleInputs(job, code, context);
    const read = await inputs.dependencies(
      fieldsOf(bundled.details) as { metafile: Metafile; warnings: Message[] },
    );
    // A bundle of modules is never replayed in a watching build.
    const watched = code
      ? []
      : [...inputs.watched].map((it) => relativePath(context.root, it)).sort();
    return { value: { ...stored.value, watched }, dependencies: [...stored.dependencies, ...read] };
  },

  replay(value, { options }, context) {
    const frozen = restoreFiles(value, context);
    assertSound(frozen, { ...context, root: folderOf(options, context.root) });
    return { ...frozen, watched: value.watched.map((it) => resolveNatively(context.root, it)) };
  },
};

/** The same for a style sheet or an inline style, of which there are many and small ones. */
export const stylesKind: typeof bundleKind = {
  ...bundleKind,
  name: 'styles',
  retention: { total: 16, alike: 3 },
};

function subjectOfEntry(entry: string, root: string): string {
  const path = entry.startsWith(`${INLINE_STYLES};`) ? entry.split(';')[3] : entry;
  return isAbsolute(path) ? subjectOf(root, normalize(path)) : path;
}
