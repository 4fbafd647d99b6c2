import { onOneLine, Terminal } from '../command/terminal';

const PREFIX = 'angular-build-cache: ';

/** Prints one line among the CLI's. To stdout, as some CI systems fail a job for any other output. */
export function say(text: string): void {
  // The CLI's spinner may be on the line.
  if (process.stdout.isTTY && process.stderr.isTTY) process.stdout.write('\r\x1b[K');
  new Terminal().print(PREFIX + onOneLine(text.replace(PREFIX, '')));
}

export function sayNotCached(cause: unknown): void {
  const reason = cause instanceof Error ? cause.message : String(cause);
  say(
    `not cached, the Angular CLI compiles by itself: ${reason.replace(PREFIX, '').replace(/\s*\n\s*/g, ' ')}`,
  );
}
