import { writeAssets } from '../assets/write-assets';
import { type Command, usageError } from './arguments';
import type { Terminal } from './terminal';

export function assetsCommand(terminal: Terminal): Command {
  return {
    summary: 'Write the files that builds in a browser load, from the packages of this app.',
    flags: {
      out: { value: 'DIR', help: 'Where to write, such as public/angular-build-cache.' },
      types: {
        value: 'PACKAGE',
        multiple: true,
        help: 'A further package that built code may import. Repeat it for each.',
      },
      sass: { help: 'Put the Sass compiler into the worker.' },
    },
    async run(flags) {
      const out = flags.text('out');
      if (out === undefined) throw usageError('name a folder with --out.');
      const sizes = await writeAssets({ out, types: flags.all('types'), sass: flags.has('sass') });
      const parts = sizes.map(([name, bytes]) => `${name} ${(bytes / 1e6).toFixed(1)} MB`);
      terminal.print(`Wrote the assets to ${out}: ${parts.join(', ')}.`);
      return 0;
    },
  };
}
