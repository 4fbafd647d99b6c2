import { PackStore, type Store } from 'angular-build-cache/internal';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { compileStringAsync } from 'sass';
import type { CompileSass, SassOptions, Transformation } from '../../node/src/ng/internals/shapes';
import { compileSassThrough } from '../../node/src/ng/stages/compile-sass';
import { toolchainOf } from '../../node/src/ng/stages/toolchain';
import { transformThrough } from '../../node/src/ng/stages/transform.kind';
import { StageRecords } from '../../node/src/ng/stages/stage-records';
import { nodeCodec } from '../../node/src/codec';
import { DiskStore } from '../../node/src/store/disk-store';

const build = { version: '21.0.0', require: createRequire(resolve('package.json')) };

/** Its second line has the root in the middle of a path, as `src/app/a.scss` has `/app`. */
const stackOf = (sheet: string) => `${sheet} 1:1\nsrc${join(sheet, '../..')}/a.scss 2:1`;

/** As the Sass of Angular 22 does, this names a warning's file by its absolute path. */
const compileWithFullPaths: CompileSass = (source, { logger, ...options }) =>
  (compileStringAsync as unknown as CompileSass)(source, {
    ...options,
    logger: {
      warn: (text, details) =>
        logger.warn(text, { ...details, stack: stackOf(fileURLToPath(options.url)) }),
    },
  });

/** The CLI's stages in one run of `ng`. Each piece of work is a build of its own. */
export class Stages {
  readonly warnings: string[] = [];
  /** Those of the last build. */
  records!: StageRecords;
  verify = false;
  private readonly stores: Store[];
  private readonly packs: PackStore[];

  constructor(
    readonly root: string,
    stores: Store | string | (Store | string)[],
    private readonly env: NodeJS.ProcessEnv = {},
  ) {
    this.stores = [stores].flat().map((it) => (typeof it === 'string' ? new DiskStore(it) : it));
    this.packs = this.stores.map((it) => new PackStore(it, nodeCodec));
  }

  async build<T>(work: (records: StageRecords) => Promise<T>): Promise<T> {
    const { root, verify } = this;
    const records = (this.records = new StageRecords({
      ...{ root, verify, folders: [], stores: this.packs, toolchain: toolchainOf(build, this.env) },
      folder: this.stores.find((it) => it instanceof DiskStore),
      warn: (message) => this.warnings.push(message),
    }));
    const result = await work(records);
    await records.save();
    return result;
  }

  /** Why the stages of the last build did their work. */
  reasons(): string[] {
    return [...this.records.tally.reasons.values()].flatMap((it) => [...it.keys()]);
  }

  /** `around` gets the real compilation, to do something before or after it. */
  async sass(sheet: string, around = <T>(compile: () => Promise<T>) => compile()) {
    const path = join(this.root, sheet);
    const logged: string[] = [];
    const options: SassOptions = {
      url: pathToFileURL(path),
      loadPaths: [join(this.root, 'themes')],
      importers: [{ findFileUrl: async (url) => this.resolvePackage(url) }],
      logger: { warn: (text, { stack }) => logged.push(`${text} ${stack}`) },
    };
    let isHit = true;
    const compile: CompileSass = (...args) => {
      isHit = false;
      return around(() => compileWithFullPaths(...args));
    };
    const job = { source: readFileSync(path, 'utf8'), options, since: Date.now() };
    const { css, loadedUrls } = (await this.build((it) => compileSassThrough(it, job, compile)))
      .result;
    return { css, isHit, logged, loaded: loadedUrls.map(({ href }) => href) };
  }

  /** `link` stands for the CLI's linker, as the stage does not look at what that does. */
  async transform(
    file: string,
    link: (source: string) => string,
    how: Partial<Transformation> = {},
  ) {
    const path = join(this.root, file);
    const run = async () => Buffer.from(link(readFileSync(path, 'utf8')));
    const job: Transformation = {
      ...{ path, text: undefined, options: {}, skipLinker: false, instrumentsForCoverage: false },
      ...{ hasSideEffects: async () => false, compute: run, ...how },
    };
    return String(await this.build((it) => transformThrough(it, job, run)));
  }

  /** A file `alias` in the root says where the package `kit` is. */
  private resolvePackage(url: string): URL | null {
    if (url !== 'kit') return null;
    return pathToFileURL(join(this.root, readFileSync(join(this.root, 'alias'), 'utf8')));
  }
}
