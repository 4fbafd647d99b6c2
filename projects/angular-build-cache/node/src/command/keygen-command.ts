import { generateKeys } from 'angular-build-cache/internal';
import { variableOf } from '../settings/setting-names';
import type { Command } from './arguments';
import type { Terminal } from './terminal';

export const keygenCommand = (terminal: Terminal): Command => ({
  summary: 'Print a new key pair for a shared cache: one to sign with, and one for its readers.',
  flags: {},
  async run() {
    const { signingKey, publicKey } = await generateKeys();
    terminal.print(`${variableOf('signingKey')}=${signingKey}`);
    terminal.print(`${variableOf('publicKey')}=${publicKey}`);
    return 0;
  },
});
