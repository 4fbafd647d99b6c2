import { show } from 'angular-build-cache/internal';
import { resolve } from 'pathe';
import { NodeDisk } from '../../files/node-disk';
import type { Overrides } from '../../project/parse-tsconfig';
import type { LocalRecords } from '../../store/local-records';
import { type Command, type Flags, usageError } from '../arguments';
import { typeScriptFlagsKind } from './typescript-flags.kind';

/** What `ngc` adds to TypeScript's flags, with the option that each sets. */
const ANGULAR_FLAGS = {
  locale: { option: 'i18nInLocale', value: 'LOCALE' },
  i18nFile: { option: 'i18nInFile', value: 'FILE' },
  i18nFormat: { option: 'i18nInFormat', value: 'FORMAT' },
  missingTranslation: { option: 'i18nInMissingTranslations', value: 'LEVEL' },
};
const MISSING_TRANSLATION_LEVELS = ['error', 'warning', 'ignore'];

export const COMPILER_FLAGS: Command['flags'] = Object.fromEntries(
  Object.entries(ANGULAR_FLAGS).map(([name, { option, value }]) => [
    name,
    { value, help: `As for ngc: sets ${option}.` },
  ]),
);

/** The compiler options on the command line. */
export async function overridesOf(flags: Flags, records: LocalRecords): Promise<Overrides> {
  const angularCompilerOptions = angularOptionsOf(flags);
  let compilerOptions: Overrides['compilerOptions'] = {};
  if (flags.others.length > 0)
    compilerOptions = await records.run(typeScriptFlagsKind, flags.others, {
      files: new NodeDisk(),
    });
  // Only `false` is for the compiler: a check and a build are to share their records.
  if (flags.text('noEmit') === 'false') compilerOptions = { ...compilerOptions, noEmit: null };
  return { compilerOptions, angularCompilerOptions, directory: resolve('.') };
}

function angularOptionsOf(flags: Flags): Record<string, unknown> {
  const level = flags.text('missingTranslation');
  if (level !== undefined && !MISSING_TRANSLATION_LEVELS.includes(level)) {
    const levels = MISSING_TRANSLATION_LEVELS.join(', ');
    throw usageError(`--missingTranslation is ${show(level)}, which is not one of: ${levels}.`);
  }
  return Object.fromEntries(
    Object.entries(ANGULAR_FLAGS)
      .filter(([name]) => flags.has(name))
      .map(([name, { option }]) => [option, flags.text(name)]),
  );
}
