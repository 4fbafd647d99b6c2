// Bundles the command apart from the Node entry point, which imports Angular's runtime and RxJS.
// Loading those would take as long as a whole build without a change.
import { build } from 'esbuild';
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { DIST } from './built-package.mjs';

const TOO_SLOW = /^(angular-build-cache$|@angular\/|rxjs|typescript$|sass$)/;

/** Packages stay imports, and an import goes when only code that the command never calls has it. */
const packagesAsImports = {
  name: 'packages-as-imports',
  setup: (bundler) =>
    bundler.onResolve({ filter: /^[^.]/ }, ({ kind }) =>
      kind === 'entry-point' ? undefined : { external: true, sideEffects: false },
    ),
};

export async function buildCommand(source) {
  const { outputFiles, metafile } = await build({
    entryPoints: [join(source, 'node/src/command/main.ts')],
    outfile: join(DIST, 'bin/command.mjs'),
    bundle: true,
    format: 'esm',
    platform: 'node',
    target: 'node20',
    plugins: [packagesAsImports],
    metafile: true,
    write: false,
  });
  const [{ imports }] = Object.values(metafile.outputs);
  const slow = imports.find(({ path, kind }) => kind === 'import-statement' && TOO_SLOW.test(path));
  if (slow) throw new Error(`The command must start without ${slow.path}, but imports it.`);

  // The command believes its note of the last build only if this very code wrote it.
  const [{ path, text }] = outputFiles;
  const hash = createHash('sha256').update(text);
  const bundles = join(DIST, 'fesm2022');
  for (const name of readdirSync(bundles).sort()) {
    if (name.endsWith('.mjs')) hash.update(readFileSync(join(bundles, name)));
  }
  writeFileSync(path, `${text}export const codeVersion = '${hash.digest('hex')}';\n`);
}
