import { assertStyleLanguage, type StyleOptions } from 'angular-build-cache/internal';
import { dirname, relative, resolve } from 'pathe';
import { locateTsconfig } from '../../project/read-project';
import { LocalRecords } from '../../store/local-records';
import type { Command, Flags } from '../arguments';
import { CACHE_DIRECTORY_FLAG } from '../cache-commands';
import { type CacheSettings, cacheSettingsOf } from '../cache-settings';
import type { Launch } from '../launch';
import type { Terminal } from '../terminal';
import { BuildSession } from './build-session';
import { COMPILER_FLAGS, overridesOf } from './compiler-flags';
import { watch } from './watch';

export const buildCommand = (terminal: Terminal, launch: Launch): Command => ({
  summary: 'Compile a project as "ngc -p" does, reusing what is cached. It takes the same options.',
  takesOthers: true,
  flags: {
    project: { short: 'p', value: 'TSCONFIG', help: 'A tsconfig or its folder. Default: here.' },
    noEmit: {
      takesBoolean: true,
      help: 'Check and cache, but compile no Sass and write no outputs.',
    },
    watch: { short: 'w', takesBoolean: true, help: 'Build again after each change.' },
    explain: { help: 'Say why each module was checked or compiled.' },
    json: { help: 'Print the result as one line of JSON, without the outputs.' },
    verify: { help: 'Also build clean, and fail on any difference.' },
    'include-path': {
      value: 'DIR',
      multiple: true,
      help: 'A folder that Sass loads from. Default: as in angular.json.',
    },
    'inline-style-language': {
      value: 'NAME',
      help: '"css", "scss", "sass" or "less". Default: as in angular.json.',
    },
    ...COMPILER_FLAGS,
    ...CACHE_DIRECTORY_FLAG,
    'max-cache-bytes': { value: 'N', help: 'The size limit of that folder. Default: 512 MiB.' },
    remote: { value: 'URL', help: 'A shared cache: an HTTP server, or s3://BUCKET/PREFIX.' },
    'remote-write': { help: 'Also write to the shared cache.' },
    'remote-protocol': { value: 'NAME', help: '"http" (the default) or "turborepo".' },
    'max-modules': { value: 'N', help: 'The most modules in a program. Default: 100000.' },
    'max-module-bytes': { value: 'N', help: 'The size of the largest module. Default: 32 MiB.' },
  },
  async run(flags) {
    const cache = settingsOf(flags, terminal);
    const records = new LocalRecords(cache.store, cache.store.keyring);
    const overrides = await overridesOf(flags, records);
    const tsconfigPath = locateTsconfig(flags.text('project') ?? '.');
    const session = new BuildSession(
      {
        ...cache,
        records,
        tsconfigPath,
        flags: { overrides, styles: stylesOf(flags, dirname(tsconfigPath)) },
        launch,
        emit: !flags.isOn('noEmit'),
        json: flags.has('json'),
      },
      terminal,
    );
    try {
      return await (flags.isOn('watch') ? watch(session, terminal) : session.buildOnce());
    } finally {
      await session.close();
    }
  },
});

function settingsOf(flags: Flags, terminal: Terminal): CacheSettings {
  const problems: string[] = [];
  const settings = cacheSettingsOf(process.env, { flags, tolerate: (it) => problems.push(it) });
  for (const problem of problems) terminal.warn(problem);
  if (problems.length === 0 || settings.mode !== 'required') return settings;
  throw new Error('angular-build-cache: a setting is wrong, and the mode is "required".');
}

function stylesOf(flags: Flags, root: string): StyleOptions {
  const includePaths = flags.all('include-path').map((it) => relative(root, resolve(it)) || '.');
  const inlineStyleLanguage = flags.text('inline-style-language');
  assertStyleLanguage('--inline-style-language', inlineStyleLanguage);
  return {
    ...(includePaths.length > 0 && { includePaths }),
    ...(inlineStyleLanguage && { inlineStyleLanguage }),
  };
}
