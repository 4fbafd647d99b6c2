import type { Tsconfig } from 'angular-build-cache/internal';
import { isAbsolute, relative } from 'pathe';
import type TypeScript from 'typescript';
import * as v from 'valibot';
import { Note } from '../../command/notes';
import { TsconfigReader } from '../../command/tsconfig-reader';
import { installedVersions } from '../../compiler/peers';
import { relocate } from '../../project/parse-tsconfig';
import { asSeenFromHere } from '../../project/read-project';
import { hashOf } from '../../store/codec';
import type { DiskStore } from '../../store/disk-store';
import type { AngularBuild } from '../cli-internals';
import type { CompilerOptions, Configuration } from '../cli-shapes';
import type { CompileJob } from '../protocol';

interface Reading {
  /** A fingerprint of the tsconfig's options and files. */
  readonly source: string;
  readonly configuration: Configuration;
}

/** Gets the tsconfig as the CLI reads it, which takes the compiler, and notes it for the next process. */
export class ConfigurationReader {
  private readonly tsconfig: TsconfigReader;
  private readonly note: Note<Reading>;
  private reading: Reading | undefined;

  constructor(
    private readonly build: AngularBuild,
    private readonly job: CompileJob,
    store: DiskStore,
    private readonly loadCompiler: () => Promise<unknown>,
  ) {
    this.tsconfig = new TsconfigReader(job.tsconfig, store, job.tsconfig);
    const name = JSON.stringify([build.version, installedVersions(), job.tsconfig, job.overrides]);
    // The name has the version that wrote the note, and with that its shape.
    const schema = v.custom<Reading>((value) => typeof value === 'object' && value !== null);
    this.note = new Note(store, `configuration ${name}`, schema);
  }

  async read(): Promise<Configuration> {
    const source = await this.source();
    this.reading ??= await this.note.read();
    if (this.reading?.source === source) return this.reading.configuration;

    await this.loadCompiler();
    const read = await this.build.readConfiguration(this.job.tsconfig, this.job.overrides);
    const configuration = JSON.parse(JSON.stringify(read)) as Configuration;
    // A file may have come or gone in between.
    if ((await this.source()) === source)
      await this.note.write((this.reading = { source, configuration }));
    return configuration;
  }

  private async source(): Promise<string> {
    return hashOf(JSON.stringify(await this.tsconfig.readAlone()));
  }
}

/** These say where the CLI keeps its own cache, or follow from the others. */
const LEFT_OUT = [
  'incremental',
  'tsBuildInfoFile',
  'basePath',
  'genDir',
  'configFilePath',
  'pathsBasePath',
];

/** The CLI's options as arguments of `build`, without a path of this machine. */
export function tsconfigOf(
  options: CompilerOptions,
  rootNames: readonly string[],
  { root, path }: { root: string; path: string },
): Tsconfig {
  const portable = Object.entries(relocate(options, options as TypeScript.CompilerOptions, root));
  const kept = portable.filter(([name]) => !LEFT_OUT.includes(name));
  const isForPlanner = (name: string): boolean =>
    ['paths', 'libReplacement'].includes(name) ||
    [options[name]].flat().some((it) => typeof it === 'string' && isAbsolute(it));
  const tsconfig = {
    compilerOptions: Object.fromEntries(kept.filter(([name]) => isForPlanner(name))),
    // The compiler gets these as they are, and the CLI has them as the compiler wants them.
    angularCompilerOptions: Object.fromEntries(kept.filter(([name]) => !isForPlanner(name))),
    files: rootNames.map((name) => relative(root, name)),
    configFile: relative(root, path),
  };
  return asSeenFromHere(tsconfig, root);
}
