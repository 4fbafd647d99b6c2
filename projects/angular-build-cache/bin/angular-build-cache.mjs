#!/usr/bin/env node
import module from 'node:module';

// From Node 22 on, this spares compiling TypeScript's 9 MB anew in each process.
module.enableCompileCache?.();
// A reader that has seen enough, such as `head`, closes the pipe.
for (const stream of [process.stdout, process.stderr]) {
  stream.on('error', (error) => {
    if (error.code !== 'EPIPE') throw error;
  });
}

const { version } = module.createRequire(import.meta.url)('../package.json');
// Made by tools/build-library.mjs from node/src/command/main.ts.
const { main, codeVersion } = await import('./command.mjs');
const sassThread = new URL('./sass-thread.mjs', import.meta.url);
const launch = { version, codeVersion, sassThread, ownsProcess: true };
process.exitCode = await main(process.argv.slice(2), launch);
