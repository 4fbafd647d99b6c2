// Holds the budget for what the two services add to an app, Angular and RxJS aside.
import { buildSync } from 'esbuild';
import { resolve } from 'node:path';
import { gzipSync } from 'node:zlib';
import { DIST } from './built-package.mjs';

const MAX_GZIPPED_BYTES = 4096;
const ALREADY_IN_AN_APP = ['@angular/core', 'rxjs'];
const COMPILER = /(^|\/)(typescript|@angular\/compiler(-cli)?)(\/|$)|ngtsc/;

const { outputFiles, metafile } = buildSync({
  stdin: {
    contents: `export { AngularBuildCacheService, ModuleCompilerService } from 'angular-build-cache';`,
    resolveDir: resolve(DIST),
  },
  bundle: true,
  minify: true,
  format: 'esm',
  target: 'es2022',
  external: ALREADY_IN_AN_APP,
  // As in a production build of the Angular CLI.
  define: { ngDevMode: 'false', ngJitMode: 'false' },
  // Without the workspace's `paths`, the library's name leads to the built package.
  tsconfigRaw: {},
  metafile: true,
  write: false,
});

const bytes = gzipSync(outputFiles[0].contents).length;
console.log(`The two services add ${bytes} bytes gzipped, of ${MAX_GZIPPED_BYTES} allowed.`);
if (bytes > MAX_GZIPPED_BYTES) {
  console.error('That is over the budget. Move the new code behind a feature.');
  process.exitCode = 1;
}

// Every file that was read, not only what was kept: an app must build without these installed.
const compilerFiles = Object.keys(metafile.inputs).filter((path) => COMPILER.test(path));
if (compilerFiles.length > 0) {
  console.error(`The services must not import the compiler: ${compilerFiles.join(', ')}.`);
  process.exitCode = 1;
}
