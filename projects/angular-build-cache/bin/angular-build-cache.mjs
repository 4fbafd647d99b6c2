#!/usr/bin/env node
import module from 'node:module';

// From Node 22 on, this spares compiling Angular's compiler anew in each process.
module.enableCompileCache?.();
// A reader that has seen enough, such as `head`, closes the pipe.
for (const stream of [process.stdout, process.stderr]) {
  stream.on('error', (error) => {
    if (error.code !== 'EPIPE') throw error;
  });
}

// The modules beside this one are made by tools/build-command.mjs.
const args = process.argv.slice(2);
if (args[0] === 'ng') {
  const { runNg } = await import('./run-ng.mjs');
  runNg(args.slice(1));
} else {
  const { version } = module.createRequire(import.meta.url)('../package.json');
  const { main, codeVersion } = await import('./command.mjs');
  const sassThread = new URL('./sass-thread.mjs', import.meta.url);
  process.exitCode = await main(args, { version, codeVersion, sassThread, ownsProcess: true });
}
