import type { Key } from 'angular-build-cache/internal';
import { versionOf } from '../../compiler/peers';
import type { AngularBuild } from '../internals/angular-build';

const TOOLS = ['@angular/compiler', '@angular/compiler-cli', 'sass', 'sass-embedded'];
/** Any other of the CLI's variables may change what a stage gives, as `NG_BUILD_BABEL_LINKER` does. */
const IDLE_VARIABLES =
  /^NG_BUILD_(MAX_WORKERS|PARALLEL_TS|DEBUG_PERF|LOGS_JSON|WATCH_ROOT|CACHE_STORE|TYPE_CHECK)$/;

/** What every stage depends on. The CLI pins the versions of most of its tools. */
export function toolchainOf(
  build: Pick<AngularBuild, 'version' | 'require'>,
  env: NodeJS.ProcessEnv,
): Key {
  const variables = Object.entries(env).filter(
    ([name, value]) => value && name.startsWith('NG_BUILD_') && !IDLE_VARIABLES.test(name),
  );
  return {
    versions: versionsOf(TOOLS, build.require, build.version),
    variables: JSON.stringify(variables.sort()),
  };
}

/** Of packages that a project may override, as they are found from one place. */
export const versionsOf = (
  names: readonly string[],
  from: NodeJS.Require,
  ...more: string[]
): string => [...more, ...names.map((it) => versionOf(it, from))].join();
