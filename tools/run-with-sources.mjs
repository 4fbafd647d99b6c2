// Runs a TypeScript file of the tests against the library's sources, at the speed of plain Node.
import { build } from 'esbuild';
import { spawnSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

/** Returns what `spawnSync` does. `plugins` are esbuild's, and may change the sources on the way. */
export async function runWithSources(entry, args, { plugins = [], stdio = 'inherit' } = {}) {
  const outfile = `tmp/run-${process.pid}.mjs`;
  await build({
    entryPoints: [entry],
    outfile,
    bundle: true,
    format: 'esm',
    platform: 'node',
    packages: 'external',
    // The services' decorators are compiled just in time.
    banner: { js: `import '@angular/compiler';` },
    plugins,
    logLevel: 'error',
  });
  try {
    // The compiler makes much short-lived garbage, which a larger young generation collects sooner.
    const command = ['--max-semi-space-size=64', outfile, ...args];
    return spawnSync(process.execPath, command, { stdio, encoding: 'utf8' });
  } finally {
    rmSync(outfile);
  }
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const [entry, ...args] = process.argv.slice(2);
  process.exitCode = (await runWithSources(entry, args)).status ?? 1;
}
