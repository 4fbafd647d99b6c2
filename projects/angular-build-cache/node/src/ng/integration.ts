import { realpathSync } from 'node:fs';
import { packageDirectory } from '../compiler/peers';
import { CachedCompilation } from './cached-compilation';
import type { AngularBuild } from './cli-internals';
import type { AngularCompilation, CompilationRequest } from './cli-shapes';
import type { Memos } from './protocol';
import { compileSassOnce } from './sass-memos';
import { transformOnce } from './transform-memos';

/** Long enough for the dev server to start, which should not share the processor with a warm-up. */
const WARM_UP_DELAY_MILLISECONDS = 1000;

/** The cache's part in the builds that one copy of `@angular/build` runs. */
export class Integration {
  private readonly open = new Set<CachedCompilation>();

  constructor(private readonly build: AngularBuild) {
    for (const name of ['typescript', '@angular/compiler-cli']) {
      const [ours, theirs] = [packageDirectory(name), packageDirectory(name, build.require)];
      if (!ours || !theirs || realpathSync(ours) !== realpathSync(theirs))
        throw new Error(`it and this library do not share one installation of ${name}`);
    }
    build.wrapTransformations((job, run) => {
      const memos = this.memos();
      return memos ? transformOnce(memos, job, run) : run();
    });
    build.wrapSass((source, options, compile) => {
      const memos = this.memos();
      return memos ? compileSassOnce(memos, source, options, compile) : compile(source, options);
    });
  }

  createCompilation(request: CompilationRequest): AngularCompilation {
    const compilation = new CachedCompilation(this.build, request, () =>
      this.open.delete(compilation),
    );
    this.open.add(compilation);
    return compilation;
  }

  warmUp(): void {
    setTimeout(() => this.open.forEach((it) => it.warmUp()), WARM_UP_DELAY_MILLISECONDS).unref();
  }

  /** With several builds at once, there is no telling which of them asks. */
  private memos(): Memos | undefined {
    return this.open.size === 1 ? [...this.open][0].memos : undefined;
  }
}
