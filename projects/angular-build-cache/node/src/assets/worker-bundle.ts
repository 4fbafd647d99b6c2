import type { Plugin } from 'esbuild';
import { createRequire, isBuiltin } from 'node:module';
import { type Bundle, leaveOut } from './bundler';

/** Angular's compiler imports these for its command line and its watch mode. */
const UNUSED_PACKAGES = /^(chokidar|yargs|source-map-support)(\/|$)/;

/** The script of the worker: TypeScript, Angular's compiler and, with its version given, Sass. */
export function bundleWorker(bundle: Bundle, sassVersion: string | undefined): Promise<string> {
  const sass = sassVersion
    ? `({ version: ${JSON.stringify(sassVersion)}, compiler: require('sass') })`
    : 'undefined';
  const entry = `
    import { Compiler } from 'angular-build-cache/ngtsc';
    import { serveCompiler } from 'angular-build-cache/worker';
    serveCompiler(Compiler, () => ${sass});`;
  const withoutNode = leaveOut((path) => isBuiltin(path) || UNUSED_PACKAGES.test(path));
  return bundle(entry, [portablePaths(), withoutNode]);
}

/** The compiler gets every file from its host. Of Node's modules it calls only `path`. */
function portablePaths(): Plugin {
  const pathe = createRequire(import.meta.url).resolve('pathe');
  return {
    name: 'portable-paths',
    setup: (build) => build.onResolve({ filter: /^(node:)?path$/ }, () => ({ path: pathe })),
  };
}
