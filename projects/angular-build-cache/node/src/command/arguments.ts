import { show } from 'angular-build-cache/internal';
import { parseArgs } from 'node:util';

export interface Flag {
  /** The name of its value in the help; a flag without one is a switch. */
  readonly value?: string;
  readonly short?: string;
  readonly multiple?: boolean;
  /** A switch that may be followed by `true` or `false`, as the compiler's are. */
  readonly takesBoolean?: boolean;
  readonly help: string;
}

export interface Command {
  readonly summary: string;
  readonly flags: Readonly<Record<string, Flag>>;
  /** It judges unknown arguments itself: see {@link Flags.others}. */
  readonly takesOthers?: boolean;
  /** Resolves to the exit code. */
  run(flags: Flags): Promise<number>;
}

const COMMON_FLAGS: Record<string, Flag> = {
  help: { short: 'h', help: 'Show this help.' },
  version: { short: 'v', help: 'Show the version.' },
};

export const usageError = (problem: string): Error =>
  new Error(`angular-build-cache: ${problem} Run with --help for the usage.`);

/** The flags of one run of a command. */
export class Flags {
  /** The arguments that are none of the known flags, for a command that takes such. */
  readonly others: string[] = [];
  private readonly given = new Map<string, string[]>();

  constructor(args: string[], known: Command['flags'], takesOthers = false) {
    const flags = { ...known, ...COMMON_FLAGS };
    const options = Object.fromEntries(
      Object.entries(flags).map(([name, { value, short }]) => [
        name,
        { type: value ? ('string' as const) : ('boolean' as const), ...(short && { short }) },
      ]),
    );
    // Not strict, so that the messages can be this command's own.
    const { tokens } = parseArgs({ args, options, strict: false, tokens: true });
    let takenUpTo = -1;
    for (const token of tokens) {
      if (token.index <= takenUpTo) continue;
      if (takesOthers && !(token.kind === 'option' && Object.hasOwn(flags, token.name))) {
        this.others.push(args[(takenUpTo = token.index)]);
        continue;
      }
      if (token.kind === 'positional')
        throw usageError(`unexpected argument ${show(token.value)}.`);
      if (token.kind !== 'option') continue;
      const { name, rawName, value, inlineValue } = token;
      if (!Object.hasOwn(flags, name)) throw usageError(`unknown flag ${rawName}.`);
      if (!flags[name].value && value !== undefined) throw usageError(`${rawName} takes no value.`);
      if (flags[name].value && (!value || (!inlineValue && value.startsWith('-')))) {
        throw usageError(`${rawName} needs a value.`);
      }
      this.given.set(name, [...this.all(name), value ?? '']);
      if (flags[name].takesBoolean && /^(true|false)$/.test(args[token.index + 1] ?? '')) {
        this.given.set(name, [args[(takenUpTo = token.index + 1)]]);
      }
    }
  }

  has(name: string): boolean {
    return this.given.has(name);
  }

  /** For a switch that takes a boolean. */
  isOn(name: string): boolean {
    return this.has(name) && this.text(name) !== 'false';
  }

  text(name: string): string | undefined {
    return this.all(name).at(-1);
  }

  all(name: string): string[] {
    return this.given.get(name) ?? [];
  }

  count(name: string): number | undefined {
    const text = this.text(name);
    if (text === undefined) return undefined;
    if (/^0*[1-9]\d*$/.test(text)) return Number(text);
    throw usageError(`--${name} is ${show(text)}, which is not a positive integer.`);
  }
}

export function helpOf(usage: string, summary: string, flags: Command['flags']): string {
  const rows = Object.entries({ ...flags, ...COMMON_FLAGS }).map(
    ([name, { short, value, help }]): [string, string] => [
      `${short ? `-${short},` : '   '} --${name} ${value ?? ''}`,
      help,
    ],
  );
  return `Usage: angular-build-cache ${usage}\n\n${summary}\n\nFlags:\n${table(rows)}`;
}

export function table(rows: readonly (readonly string[])[]): string {
  const widthOf = (column: number): number => Math.max(...rows.map((row) => row[column].length));
  const lineOf = (row: readonly string[]): string =>
    row.map((cell, column) => `  ${cell.padEnd(widthOf(column))}`).join('');
  return rows.map((row) => lineOf(row).trimEnd()).join('\n');
}
