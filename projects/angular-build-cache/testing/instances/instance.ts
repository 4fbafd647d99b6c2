import type { BuildCacheFeature, BuildEvent, BuildOptions } from 'angular-build-cache';
import { type BuildCache, createBuildCache } from 'angular-build-cache/node';
import { APP_TSCONFIG } from '../apps/small-app';
import { type Sources, toModules } from '../reference/clean-build';

const started: BuildCache[] = [];
afterEach(() => Promise.all(started.splice(0).map((services) => services.destroy())));

/** The two services with a log of their events, destroyed after the test at the latest. */
export function startInstance(...features: BuildCacheFeature[]) {
  const services = createBuildCache(...features);
  started.push(services);
  const events: BuildEvent[] = [];
  services.compiler.events$.subscribe((event) => events.push(event));
  return {
    ...services,
    events,
    warnings: () => events.flatMap((event) => (event.type === 'warning' ? event.message : [])),
    build: (sources: Sources, options?: BuildOptions) =>
      services.compiler.build(toModules(sources), { tsconfig: APP_TSCONFIG, ...options }),
  };
}
