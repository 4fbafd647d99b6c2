import type { Plugin } from 'esbuild';
import { createRequire, isBuiltin } from 'node:module';
import type { Bundle } from './bundler';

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
  return bundle(entry, [withoutNode()]);
}

/** The compiler gets every file from its host. Of Node's modules it calls only `path`. */
function withoutNode(): Plugin {
  const pathe = createRequire(import.meta.url).resolve('pathe');
  return {
    name: 'without-node',
    setup(build) {
      build.onResolve({ filter: /^[^./]/ }, ({ path }) => {
        if (/^(node:)?path$/.test(path)) return { path: pathe };
        const isAbsent = isBuiltin(path) || UNUSED_PACKAGES.test(path);
        return isAbsent ? { path: 'node', namespace: 'absent' } : undefined;
      });
      // CommonJS, so that any name can be imported. Each of Angular's files calls createRequire.
      build.onLoad({ filter: /^/, namespace: 'absent' }, () => ({
        contents: 'exports.createRequire = () => undefined;',
      }));
    },
  };
}
