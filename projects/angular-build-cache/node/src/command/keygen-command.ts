import { generateKeys } from 'angular-build-cache/internal';
import type { Command } from './arguments';
import { KEY_VARIABLES } from './cache-settings';
import type { Terminal } from './terminal';

export const keygenCommand = (terminal: Terminal): Command => ({
  summary: 'Print a new key pair for a shared cache: one to sign with, and one for its readers.',
  flags: {},
  async run() {
    const { signingKey, publicKey } = await generateKeys();
    terminal.print(`${KEY_VARIABLES.signingKey}=${signingKey}`);
    terminal.print(`${KEY_VARIABLES.publicKey}=${publicKey}`);
    return 0;
  },
});
