import {
  type BuildDiagnostic,
  type Computed,
  type Dependency,
  diagnosticSchema,
  type Disk,
  type Key,
  type Query,
  Recorder,
  type Store,
} from 'angular-build-cache/internal';
import * as v from 'valibot';
import { hashOf } from '../../codec';

/** What planning would give again, but for the outputs. */
export interface LastBuild {
  readonly diagnostics: BuildDiagnostic[];
  /** All of the build, in the program's order. */
  readonly modules: string[];
}

export interface LastBuildContext {
  readonly project: string;
  readonly root: string;
  readonly files: Disk;
  readonly store: Store;
  readonly recompute: boolean;
  areOutputsIntact(): Promise<boolean>;
  build(): Promise<Computed<LastBuild>>;
}

/**
 * The short cut for a project in which nothing has changed. A build is a function of its settings
 * and of all that it read, so where both are as last time, so is the result, without planning.
 */
export const lastBuildKind: Query<Key, LastBuild, LastBuildContext> = {
  name: 'last build',
  version: 1,
  retention: { total: 1, alike: 1 },
  schema: () =>
    v.object({ diagnostics: v.array(diagnosticSchema()), modules: v.array(v.string()) }),
  place: (_, { project, root }) => ({ subject: project, directory: root }),
  key: (settings) => settings,
  async stateOf(type, key, { files, store, areOutputsIntact }) {
    // Bytes that are not UTF-8 have the hash of the text that they are read as.
    if (type === 'encoding') return String(files.malformedFiles().length === 0);
    if (type === 'outputs') return String(await areOutputsIntact());
    // Records that are lost must be made again. Reading them also keeps them from being evicted.
    store.noteUse?.({ names: [key] });
    return hashOf((await store.read([key])).get(key) ?? '');
  },
  compute: async (_, { build }) => [await build()],
};

/** A disk and a cache folder, through which a whole build's reading is recorded. */
export class BuildRecorder extends Recorder implements Disk {
  readonly store: Store;
  private readonly packs = new Map<string, string>();

  constructor(
    private readonly disk: Disk,
    store: Store,
  ) {
    super(disk);
    const record = <Values extends ReadonlyMap<string, Uint8Array>>(values: Values): Values => {
      for (const [key, bytes] of values) this.packs.set(key, hashOf(bytes));
      return values;
    };
    const { name, isLocal, writable, keyring } = store;
    this.store = {
      ...{ name, isLocal, writable, keyring },
      read: (keys) => store.read(keys).then(record),
      // Before the write, so that one which fails leaves a state that the folder does not have.
      write: (entries) => store.write(record(entries)),
      noteUse: (use) => store.noteUse?.(use),
    };
  }

  refresh(maxFileBytes: number): boolean {
    this.recorded.clear();
    return this.disk.refresh(maxFileBytes);
  }

  hasChanged(): boolean {
    return this.disk.hasChanged();
  }

  malformedFiles(): string[] {
    return this.disk.malformedFiles();
  }

  override realPathOf(path: string): string {
    this.record('link', path);
    return this.disk.realPathOf(path);
  }

  /** Call it once the records and the outputs are written. */
  override dependenciesFrom(root: string): Dependency[] {
    const files = super.dependenciesFrom(root);
    return [
      // Texts first, as an edit is the likeliest change.
      ...files.filter(([type]) => type === 'text'),
      ...files.filter(([type]) => type !== 'text'),
      ['encoding', '', 'true'],
      ['outputs', '', 'true'],
      ...[...this.packs].map(([key, hash]): Dependency => ['pack', key, hash]),
    ];
  }
}
