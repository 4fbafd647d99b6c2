import { PackStore, type Store } from 'angular-build-cache/internal';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { compileStringAsync } from 'sass';
import type { CompileSass, SassOptions, Transformation } from '../../node/src/ng/internals/shapes';
import { compileSassThrough } from '../../node/src/ng/stages/compile-sass';
import type { StageCache } from '../../node/src/ng/stages/stage';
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

/** The CLI's stages in one run of `ng`, without the thread in between. */
export class Stages {
  readonly warnings: string[] = [];
  private readonly packs: PackStore;
  private readonly records: StageRecords;
  private readonly storing: Promise<void>[] = [];
  private readonly cache: StageCache = {
    find: (stage, input, stateOf) => this.records.find(stage, input, stateOf!) as Promise<never>,
    store: (...args) => void this.storing.push(this.records.store(...args)),
  };

  constructor(
    private readonly root: string,
    store: Store | string,
    env: NodeJS.ProcessEnv = {},
  ) {
    this.packs = new PackStore(typeof store === 'string' ? new DiskStore(store) : store, nodeCodec);
    const warn = (message: string) => this.warnings.push(message);
    this.records = new StageRecords({
      root,
      build,
      env,
      warn,
      stores: [this.packs],
      recompute: false,
    });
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
    const { css, loadedUrls } = await compileSassThrough(this.cache, job, compile);
    await this.save();
    return { css, isHit, logged, loaded: loadedUrls.map(({ href }) => href) };
  }

  /** `link` stands for the CLI's linker, as the stage does not look at what that does. */
  async transform(
    file: string,
    link: (source: string) => string,
    how: Partial<Transformation> = {},
  ) {
    const path = join(this.root, file);
    const job: Transformation = {
      ...{ path, text: undefined, options: {}, skipLinker: false, instrumentsForCoverage: false },
      ...{ hasSideEffects: async () => false, wasComputed: () => true, ...how },
    };
    const run = async () => Buffer.from(link(readFileSync(path, 'utf8')));
    const code = String(await transformThrough(this.cache, job, run));
    await this.save();
    return code;
  }

  /** Later work belongs to a rebuild. */
  watch(): this {
    this.records.isWatching = true;
    return this;
  }

  /** A file `alias` in the root says where the package `kit` is. */
  private resolvePackage(url: string): URL | null {
    if (url !== 'kit') return null;
    return pathToFileURL(join(this.root, readFileSync(join(this.root, 'alias'), 'utf8')));
  }

  private async save(): Promise<void> {
    await Promise.all(this.storing.splice(0));
    this.records.save();
    await this.packs.flush();
  }
}
