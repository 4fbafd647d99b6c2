import { realpathSync } from 'node:fs';
import { packageDirectory } from '../compiler/peers';
import { CachedCompilation } from './cached-compilation';
import type { AngularBuild } from './cli-internals';
import type { AngularCompilation, CompilationRequest } from './cli-shapes';
import { compileSassThrough } from './stages/compile-sass';
import type { StageCache } from './stages/stage';
import { transformThrough } from './stages/transform.kind';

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
      const cache = this.stages();
      return cache ? transformThrough(cache, job, run) : run();
    });
    build.wrapSass((job, compile) => {
      const cache = this.stages();
      return cache ? compileSassThrough(cache, job, compile) : compile(job.source, job.options);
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
  private stages(): StageCache | undefined {
    return this.open.size === 1 ? [...this.open][0].stages : undefined;
  }
}
