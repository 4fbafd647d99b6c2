import { messageOf, show } from 'angular-build-cache/internal';
import { type Command, Flags, helpOf, table, usageError } from './arguments';
import { assetsCommand } from './assets-command';
import { buildCommand } from './build/build-command';
import { cleanCommand, pruneCommand } from './cache-commands';
import { keygenCommand } from './keygen-command';
import type { Launch } from './launch';
import { statsCommand } from './stats-command';
import { Terminal } from './terminal';

const EXIT_CODES = 'Exit code 0: done; 1: compile errors; 2: wrong usage or unreadable input.';

type Row = [name: string, summary: string];
/** The `bin` script runs this one itself. */
const NG: Row = ['ng', 'Runs the Angular CLI of the workspace, with its compilation cached.'];

/** Runs the command line, and resolves to the exit code. */
export async function main(args: string[], launch: Launch): Promise<number> {
  const terminal = new Terminal();
  const commands = new Map<string, Command>([
    ['build', buildCommand(terminal, launch)],
    ['stats', statsCommand(terminal)],
    ['prune', pruneCommand(terminal)],
    ['clean', cleanCommand(terminal)],
    ['assets', assetsCommand(terminal)],
    ['keygen', keygenCommand(terminal)],
  ]);
  try {
    const [name = '', ...rest] = args;
    const command = commands.get(name);
    if (!command && /^[^-]/.test(name)) throw usageError(`unknown command ${show(name)}.`);
    const flags = command
      ? new Flags(rest, command.flags, command.takesOthers)
      : new Flags(args, {});
    if (flags.has('version')) {
      terminal.print(launch.version);
    } else if (command) {
      if (!flags.has('help')) return await command.run(flags);
      terminal.print(helpOf(`${name} [flags]`, command.summary, command.flags));
    } else {
      const names = [NG[0], ...commands.keys()].join(', ');
      if (!flags.has('help')) throw usageError(`name a command: ${names}.`);
      const list = table([NG, ...[...commands].map(([key, { summary }]): Row => [key, summary])]);
      terminal.print(`${helpOf('COMMAND [flags]', `Commands:\n${list}`, {})}\n\n${EXIT_CODES}`);
    }
    return 0;
  } catch (error) {
    terminal.complain(messageOf(error), 'red');
    return 2;
  }
}
