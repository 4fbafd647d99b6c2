import { show } from 'angular-build-cache/internal';
import { resolve } from 'pathe';
import * as v from 'valibot';
import { loadTypeScript, supportedVersionOf } from '../../compiler/peers';
import type { Overrides } from '../../project/parse-tsconfig';
import type { DiskStore } from '../../store/disk-store';
import { type Command, type Flags, usageError } from '../arguments';
import { Note } from '../notes';

/** What `ngc` adds to TypeScript's flags, with the option that each sets. */
const ANGULAR_FLAGS = {
  locale: { option: 'i18nInLocale', value: 'LOCALE' },
  i18nFile: { option: 'i18nInFile', value: 'FILE' },
  i18nFormat: { option: 'i18nInFormat', value: 'FORMAT' },
  missingTranslation: { option: 'i18nInMissingTranslations', value: 'LEVEL' },
};
const MISSING_TRANSLATION_LEVELS = ['error', 'warning', 'ignore'];

/** They steer what `tsc` prints. `ngc` takes them and prints as ever, so they select no records. */
const WITHOUT_EFFECT = new Set([
  'diagnostics',
  'explainFiles',
  'extendedDiagnostics',
  'listEmittedFiles',
  'listFiles',
  'preserveWatchOutput',
  'pretty',
]);

export const COMPILER_FLAGS: Command['flags'] = Object.fromEntries(
  Object.entries(ANGULAR_FLAGS).map(([name, { option, value }]) => [
    name,
    { value, help: `As for ngc: sets ${option}.` },
  ]),
);

/** The compiler options on the command line. They are remembered, as parsing them takes TypeScript. */
export async function overridesOf(flags: Flags, store: DiskStore): Promise<Overrides> {
  const angularCompilerOptions = angularOptionsOf(flags);
  let compilerOptions: Overrides['compilerOptions'] = {};
  if (flags.others.length > 0) {
    const name = `flags ${supportedVersionOf('typescript')} ${JSON.stringify(flags.others)}`;
    const note = new Note(store, name, v.record(v.string(), v.unknown()));
    const remembered = await note.read();
    compilerOptions = remembered ?? parseTypeScriptFlags(flags.others);
    if (!remembered) await note.write(compilerOptions);
  }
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

/** As a tsconfig would have them, sorted by name. */
function parseTypeScriptFlags(args: readonly string[]): Record<string, unknown> {
  // Flag by flag, because only the text says which name of an enum's value was meant.
  const groups: string[][] = [];
  for (const arg of args) {
    if (arg.startsWith('-')) groups.push(arg.split(/=(.*)/s, 2));
    else if (groups.at(-1)?.length === 1) groups.at(-1)?.push(arg);
    else throw usageError(`unexpected argument ${show(arg)}.`);
  }
  const options = new Map(groups.flatMap(([flag, text]) => parseFlag(flag, text)));
  return Object.fromEntries([...options].sort(([a], [b]) => (a < b ? -1 : 1)));
}

function parseFlag(flag: string, text: string | undefined): [string, unknown][] {
  const ts = loadTypeScript();
  const noFile = (): undefined => undefined;
  const isKnown = ts.parseCommandLine([flag, 'null'], noFile).errors.length === 0;
  if (!isKnown) throw usageError(`unknown flag ${flag}.`);
  const { options, errors, fileNames } = ts.parseCommandLine(
    text === undefined ? [flag] : [flag, text],
    noFile,
  );
  if (fileNames.length > 0) throw usageError(`unexpected argument ${show(fileNames[0])}.`);
  if (errors.length > 0) {
    throw usageError(ts.flattenDiagnosticMessageText(errors[0].messageText, ' '));
  }
  return Object.entries(options).flatMap(([name, value]): [string, unknown][] => {
    if (WITHOUT_EFFECT.has(name)) return [];
    const written = asWritten(value, text ?? '');
    // Such as --init and --showConfig, which are commands of `tsc` and no options of a build.
    const isOption =
      ts.convertCompilerOptionsFromJson({ [name]: written }, '/').errors.length === 0;
    if (!isOption || name === 'project') throw usageError(`unknown flag ${flag}.`);
    return [[name, written]];
  });
}

function asWritten(parsed: unknown, text: string): unknown {
  if (Array.isArray(parsed)) return text.split(',').flatMap((item) => item.trim() || []);
  const isEnum = typeof parsed === 'number' && !/^\d+$/.test(text);
  return isEnum ? text.trim() : (parsed ?? null);
}
