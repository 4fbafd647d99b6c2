import { type Files, type Query, show } from 'angular-build-cache/internal';
import * as v from 'valibot';
import { loadTypeScript, supportedVersionOf } from '../../compiler/peers';
import { usageError } from '../arguments';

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

/** TypeScript's flags on the command line as options, since parsing them takes TypeScript. */
export const typeScriptFlagsKind: Query<
  readonly string[],
  Record<string, unknown>,
  { files: Files }
> = {
  name: 'flags',
  version: 1,
  retention: { total: 32, alike: 1 },
  schema: () => v.record(v.string(), v.unknown()),
  place: () => ({ subject: '/', directory: '/' }),
  key: (args) => ({ flags: JSON.stringify(args), typescript: supportedVersionOf('typescript') }),
  compute: async ([args]) => [{ value: parseTypeScriptFlags(args) }],
};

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
