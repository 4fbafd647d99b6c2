import { show } from 'angular-build-cache/internal';
import { parseArgs } from 'node:util';

export interface Flag {
  /** The name of its value in the help; a flag without one is a switch. */
  readonly value?: string;
  readonly short?: string;
  readonly multiple?: boolean;
  readonly help: string;
}

export interface Command {
  readonly summary: string;
  readonly flags: Readonly<Record<string, Flag>>;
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
  private readonly given = new Map<string, string[]>();

  constructor(args: string[], known: Command['flags']) {
    const flags = { ...known, ...COMMON_FLAGS };
    const options = Object.fromEntries(
      Object.entries(flags).map(([name, { value, short }]) => [
        name,
        { type: value ? ('string' as const) : ('boolean' as const), ...(short && { short }) },
      ]),
    );
    // Not strict, so that the messages can be this command's own.
    for (const token of parseArgs({ args, options, strict: false, tokens: true }).tokens) {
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
    }
  }

  has(name: string): boolean {
    return this.given.has(name);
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

export function table(rows: [string, string][]): string {
  const width = Math.max(...rows.map(([left]) => left.length));
  return rows.map(([left, right]) => `  ${left.padEnd(width)}  ${right}`).join('\n');
}
