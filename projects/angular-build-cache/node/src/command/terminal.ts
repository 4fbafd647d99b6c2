import type { BuildDiagnostic, BuildEvent } from 'angular-build-cache/internal';

const COLOURS = { red: 91, yellow: 93, cyan: 96, green: 32, grey: 90 };
const PHASES = {
  load: 'Loading the compiler',
  scan: 'Reading',
  analyse: 'Analysing',
  check: 'Checking',
  emit: 'Emitting',
};

/** Names and sources can contain escape sequences, or marks that reorder text, which a terminal obeys. */
function escapeControls(text: string): string {
  return text
    .replaceAll('\r\n', '\n')
    .replace(
      /(?![\n\t])[\p{Cc}\u202A-\u202E\u2066-\u2069]/gu,
      (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
    );
}

/** A line break in a file's name would pass for the start of another message. */
export const onOneLine = (text: string): string => text.replaceAll('\n', '\\u000a');

export const plural = (count: number, noun: string): string =>
  `${count} ${noun}${count === 1 ? '' : 's'}`;

/** Everything that the command prints goes through here. Results go to stdout, the rest to stderr. */
export class Terminal {
  private progressShownAt: number | undefined;

  print(text: string, colour?: keyof typeof COLOURS): void {
    this.write(process.stdout, this.paint(process.stdout, escapeControls(text), colour));
  }

  complain(text: string, colour?: keyof typeof COLOURS): void {
    this.write(process.stderr, this.paint(process.stderr, escapeControls(text), colour));
  }

  warn(message: string): void {
    this.complain(`warning: ${onOneLine(message.replace(/^angular-build-cache: /, ''))}`, 'yellow');
  }

  diagnostic({ path = '', formatted, severity }: BuildDiagnostic): void {
    const colour = severity === 'error' ? 'red' : 'yellow';
    const paint = (text: string, how: keyof typeof COLOURS): string =>
      this.paint(process.stderr, text, how);
    const text = escapeControls(formatted.replace(path, onOneLine))
      .replace(
        /^(?:(.*?) - )?(error|warning)( \w+: )/,
        (_, place: string | undefined, word: string, code: string) =>
          `${place ? `${paint(place, 'cyan')} - ` : ''}${paint(word, colour)}${paint(code, 'grey')}`,
      )
      .replace(/^ +~+$/gm, (line) => paint(line, colour));
    this.write(process.stderr, text);
  }

  event(event: BuildEvent): void {
    if (event.type === 'warning') this.complain(`warning: ${event.message}`, 'yellow');
    if (event.type === 'end') this.clearProgress();
    if (event.type !== 'progress' || !process.stderr.isTTY || process.env['TERM'] === 'dumb')
      return;
    if (event.done > 0 && Date.now() - (this.progressShownAt ?? 0) < 50) return;
    const count = event.phase === 'load' ? '' : ` ${event.done}/${event.total}`;
    this.clearProgress();
    process.stderr.write(`${PHASES[event.phase]}${count}…`);
    this.progressShownAt = Date.now();
  }

  private write(stream: NodeJS.WriteStream, text: string): void {
    this.clearProgress();
    stream.write(`${text}\n`);
  }

  private clearProgress(): void {
    if (this.progressShownAt !== undefined) process.stderr.write('\r\x1b[K');
    this.progressShownAt = undefined;
  }

  private paint(stream: NodeJS.WriteStream, text: string, colour?: keyof typeof COLOURS): string {
    const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
    const wanted = FORCE_COLOR ? FORCE_COLOR !== '0' : stream.isTTY && TERM !== 'dumb';
    return colour && wanted && !NO_COLOR ? `\x1b[${COLOURS[colour]}m${text}\x1b[0m` : text;
  }
}
