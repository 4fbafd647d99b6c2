import { type BuildCacheFeature, withLimits, withRemoteStore } from 'angular-build-cache';
import { resolve } from 'pathe';
import { DEFAULT_DIRECTORY } from '../disk-store';
import { locateTsconfig } from '../read-project';
import { type Command, type Flags, usageError } from './arguments';
import { BuildSession } from './build-session';
import { CACHE_DIRECTORY_FLAG } from './cache-commands';
import type { Terminal } from './terminal';
import { watch } from './watch';

export const buildCommand = (terminal: Terminal): Command => ({
  summary: 'Compile a project as "ngc -p" does, reusing what is cached.',
  flags: {
    project: { short: 'p', value: 'TSCONFIG', help: 'A tsconfig or its folder. Default: here.' },
    noEmit: { help: 'Check and cache, but write no outputs.' },
    watch: { short: 'w', help: 'Build again after each change.' },
    explain: { help: 'Say why each module was compiled.' },
    json: { help: 'Print the result as one line of JSON, without the outputs.' },
    verify: { help: 'Also build clean, and fail on any difference.' },
    ...CACHE_DIRECTORY_FLAG,
    'max-cache-bytes': { value: 'N', help: 'The size limit of that folder. Default: 512 MiB.' },
    remote: { value: 'URL', help: 'A shared cache. Its token goes in ANGULAR_BUILD_CACHE_TOKEN.' },
    'remote-write': { help: 'Also write to the shared cache.' },
    'remote-protocol': { value: 'NAME', help: '"http" (the default) or "turborepo".' },
    'max-modules': { value: 'N', help: 'The most modules in a program. Default: 100000.' },
    'max-module-bytes': { value: 'N', help: 'The size of the largest module. Default: 32 MiB.' },
  },
  async run(flags) {
    const limits = withLimits({
      maxModules: flags.count('max-modules'),
      maxModuleBytes: flags.count('max-module-bytes'),
    });
    const session = new BuildSession(
      {
        features: [limits, ...remoteStoreOf(flags)],
        tsconfigPath: locateTsconfig(flags.text('project') ?? '.'),
        cacheDirectory: resolve(flags.text('cache-dir') ?? DEFAULT_DIRECTORY),
        maxBytes: flags.count('max-cache-bytes'),
        emit: !flags.has('noEmit'),
        explain: flags.has('explain'),
        json: flags.has('json'),
        verify: flags.has('verify'),
      },
      terminal,
    );
    try {
      return await (flags.has('watch')
        ? watch(session, terminal)
        : session.build(() => session.close()));
    } finally {
      await session.close();
    }
  },
});

function remoteStoreOf(flags: Flags): BuildCacheFeature[] {
  const url = flags.text('remote');
  if (url === undefined) {
    const stray = ['remote-write', 'remote-protocol'].find((name) => flags.has(name));
    if (stray) throw usageError(`--${stray} needs --remote URL.`);
    return [];
  }
  return [
    withRemoteStore({
      url,
      protocol: flags.text('remote-protocol') as 'http' | 'turborepo' | undefined,
      token: process.env['ANGULAR_BUILD_CACHE_TOKEN']?.trim() || undefined,
      write: flags.has('remote-write'),
    }),
  ];
}
