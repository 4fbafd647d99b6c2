import { closest, distance } from 'fastest-levenshtein';
import { readFileSync } from 'node:fs';
import { join, resolve } from 'pathe';
import {
  MANIFEST_KEY,
  type Setting,
  type SettingName,
  SETTINGS,
  VARIABLE_PREFIX,
  variableOf,
} from './setting-names';

/** The command line, as far as settings need it. */
export interface GivenFlags {
  has(name: string): boolean;
  text(name: string): string | undefined;
}

interface Given {
  readonly text: string;
  /** What a message calls it. */
  readonly source: string;
  /** Where a relative path starts. */
  readonly folder: string;
}

const EXPECTED = {
  string: 'a string',
  boolean: 'true or false',
  number: 'a number',
  list: 'a string or a list of strings',
};

const inManifest = (key: string): string => `"${MANIFEST_KEY}.${key}" in package.json`;
const isOff = (text: string): boolean => /^(0|false)$/i.test(text);
const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/**
 * The settings as they were written. A flag wins over a variable, and that over the workspace's
 * `package.json`. Each reader throws for a wrong value, and names where it stands.
 */
export class GivenSettings {
  private readonly committed: unknown;

  constructor(
    readonly env: NodeJS.ProcessEnv,
    readonly workspace: string,
    private readonly flags?: GivenFlags,
  ) {
    this.committed = committedIn(workspace);
  }

  isFlag(name: SettingName): boolean {
    const { flag }: Setting = SETTINGS[name];
    return !!flag && !!this.flags?.has(flag);
  }

  /** Where a setting stands, for a message. */
  sourceOf(name: SettingName): string {
    return this.find(name)?.source ?? variableOf(name);
  }

  text(name: SettingName): string | undefined {
    return this.find(name)?.text;
  }

  /** For a text that `0` or `false` takes back. */
  unlessOff(name: SettingName): string | undefined {
    const text = this.text(name);
    return text !== undefined && isOff(text) && !this.isFlag(name) ? undefined : text;
  }

  path(name: SettingName): string | undefined {
    const given = this.find(name);
    return given?.text && resolve(given.folder, given.text);
  }

  isOn(name: SettingName): boolean {
    const text = this.unlessOff(name);
    if (text === undefined || /^(1|true)$/i.test(text)) return text !== undefined;
    return this.refuse(name, 'Set it to 1, true, 0 or false');
  }

  count(name: SettingName): number | undefined {
    const text = this.text(name);
    if (text === undefined) return undefined;
    return /^0*[1-9]\d*$/.test(text)
      ? Number(text)
      : this.refuse(name, 'Set it to a positive integer');
  }

  /** The first choice is the default. */
  oneOf<Choice extends string>(name: SettingName, choices: readonly Choice[]): Choice {
    const text = this.text(name)?.toLowerCase() ?? choices[0];
    const remedy = `Set it to ${choices.slice(0, -1).join(', ')} or ${choices.at(-1)}`;
    return choices.find((it) => it === text) ?? this.refuse(name, remedy);
  }

  /** A line for each name that is given, but is no setting or may not stand where it does. */
  strays(): string[] {
    const names = Object.keys(SETTINGS);
    const variables = names.map(variableOf);
    const unknown = (source: string, nearest: string): string =>
      `${source} is no setting, and is ignored. The nearest is ${nearest}.`;
    const problems = Object.keys(this.env)
      .filter((it) => it.startsWith(VARIABLE_PREFIX) && !variables.includes(it))
      .map((it) => unknown(it, nearestTo(it, variables)));
    if (!isObject(this.committed))
      return [...problems, `"${MANIFEST_KEY}" in package.json is no object, and is ignored.`];
    for (const key of Object.keys(this.committed)) {
      if (!names.includes(key))
        problems.push(unknown(inManifest(key), `"${nearestTo(key, names)}"`));
      else if (SETTINGS[key as SettingName].type === 'secret')
        problems.push(
          `${inManifest(key)} is a secret, and is ignored there. Replace it, and give the new one in ${variableOf(key)}.`,
        );
    }
    return problems;
  }

  private find(name: SettingName): Given | undefined {
    const { type, flag }: Setting = SETTINGS[name];
    if (this.isFlag(name))
      return { text: this.flags!.text(flag!) || 'true', source: `--${flag}`, folder: '.' };
    const variable = this.env[variableOf(name)]?.trim();
    if (variable) return { text: variable, source: variableOf(name), folder: '.' };

    const value = isObject(this.committed) ? this.committed[name] : undefined;
    if (value === undefined || type === 'secret') return undefined;
    const source = inManifest(name);
    const fits =
      type === 'list'
        ? [value].flat().every((it) => typeof it === 'string')
        : typeof value === type;
    if (fits) return { text: String(value), source, folder: this.workspace };
    throw new TypeError(`angular-build-cache: ${source} must be ${EXPECTED[type]}.`);
  }

  private refuse(name: SettingName, remedy: string): never {
    const { source, text } = this.find(name)!;
    throw new TypeError(`angular-build-cache: ${source} is ${JSON.stringify(text)}. ${remedy}.`);
  }
}

/** Beyond a slip of two letters, a name that it spells out is nearer: "directory" means "dir". */
function nearestTo(given: string, names: string[]): string {
  const nearest = closest(given, names);
  const spelledOut = names.filter((it) => given.startsWith(it));
  return distance(given, nearest) > 2 && spelledOut.length > 0
    ? closest(given, spelledOut)
    : nearest;
}

function committedIn(workspace: string): unknown {
  try {
    const text = readFileSync(join(workspace, 'package.json'), 'utf8').replace(/^\uFEFF/, '');
    return (JSON.parse(text) as Record<string, unknown>)[MANIFEST_KEY] ?? {};
  } catch {
    // There need be none, and a broken one stops the package manager and Node before it gets here.
    return {};
  }
}
