import { onOneLine, Terminal } from '../command/terminal';
import { failIfRequired } from './requirement';

const PREFIX = 'angular-build-cache: ';

const withoutPrefix = (text: string): string =>
  text.replace(/^(warning: )?angular-build-cache: /, '$1');

/** Prints one line among the CLI's. To stdout, as some CI systems fail a job for any other output. */
export function say(text: string): void {
  // The CLI's spinner may be on the line.
  if (process.stdout.isTTY && process.stderr.isTTY) process.stdout.write('\r\x1b[K');
  const line = PREFIX + onOneLine(withoutPrefix(text));
  // With this variable, the CLI's standard output is one JSON value.
  if (/^(1|true)$/i.test(process.env['NG_BUILD_LOGS_JSON'] ?? '')) new Terminal().complain(line);
  else new Terminal().print(line);
}

export function sayNotCached(cause: unknown): void {
  const reason = cause instanceof Error ? cause.message : String(cause);
  say(
    `not cached, the Angular CLI compiles by itself: ${withoutPrefix(reason).replace(/\s*\n\s*/g, ' ')}`,
  );
  failIfRequired(say);
}
