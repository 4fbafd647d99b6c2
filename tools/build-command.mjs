// Bundles the command apart from the Node entry point, which imports Angular's runtime and RxJS.
// Loading those would take as long as a whole build without a change.
/** @import { BuildOptions, OutputFile, Plugin } from 'esbuild' */
import { build } from 'esbuild';
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { DIST } from './built-package.mjs';

const TOO_SLOW = /^(angular-build-cache$|@angular\/|rxjs|typescript$|sass$)/;

/**
 * Packages stay imports, and an import goes when only code that the command never calls has it.
 * @type {Plugin}
 */
const packagesAsImports = {
  name: 'packages-as-imports',
  setup: (bundler) =>
    bundler.onResolve({ filter: /^[^.]/ }, ({ kind }) =>
      kind === 'entry-point' ? undefined : { external: true, sideEffects: false },
    ),
};

/** @type {BuildOptions} */
const FOR_NODE = {
  bundle: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  plugins: [packagesAsImports],
};

/** @type {(entry: string, outfile: string) => Promise<OutputFile>} */
async function bundle(entry, outfile) {
  const { outputFiles, metafile } = await build({
    ...FOR_NODE,
    entryPoints: [entry],
    outfile: join(DIST, 'bin', outfile),
    metafile: true,
    write: false,
  });
  const [{ imports }] = Object.values(metafile.outputs);
  const slow = imports.find(({ path, kind }) => kind === 'import-statement' && TOO_SLOW.test(path));
  if (slow) throw new Error(`The command must start without ${slow.path}, but imports it.`);
  return outputFiles[0];
}

/**
 * The hook is split from the rest, which only a process that compiles an app has to load.
 * @type {(folder: string) => Promise<void>}
 */
async function buildNg(folder) {
  await build({
    ...FOR_NODE,
    entryPoints: [join(folder, 'register.ts'), join(folder, 'run-ng.ts')],
    outdir: join(DIST, 'bin'),
    outExtension: { '.js': '.mjs' },
    chunkNames: 'ng-[name]-[hash]',
    splitting: true,
  });
  await build({
    ...FOR_NODE,
    entryPoints: [join(folder, 'thread/main.ts')],
    outfile: join(DIST, 'bin/ng-thread.mjs'),
  });
}

/** @type {(source: string) => Promise<void>} */
export async function buildCommand(source) {
  await buildNg(join(source, 'node/src/ng'));
  const thread = await bundle(
    join(source, 'node/src/command/build/sass-thread.ts'),
    'sass-thread.mjs',
  );
  writeFileSync(thread.path, thread.text);

  // The command takes its record of the last build only if this very code wrote it.
  const { path, text } = await bundle(join(source, 'node/src/command/main.ts'), 'command.mjs');
  const hash = createHash('sha256').update(text);
  const bundles = join(DIST, 'fesm2022');
  for (const name of readdirSync(bundles).sort()) {
    if (name.endsWith('.mjs')) hash.update(readFileSync(join(bundles, name)));
  }
  writeFileSync(path, `${text}export const codeVersion = '${hash.digest('hex')}';\n`);
}
