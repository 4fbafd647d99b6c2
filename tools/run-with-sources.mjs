// Runs a TypeScript file of the tests against the library's sources, at the speed of plain Node.
import { build } from 'esbuild';
import { spawnSync } from 'node:child_process';
import { rmSync } from 'node:fs';

const [entry, ...args] = process.argv.slice(2);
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
  logLevel: 'error',
});
try {
  // The compiler makes much short-lived garbage, which a larger young generation collects sooner.
  const command = ['--max-semi-space-size=64', outfile, ...args];
  process.exitCode = spawnSync(process.execPath, command, { stdio: 'inherit' }).status ?? 1;
} finally {
  rmSync(outfile);
}
