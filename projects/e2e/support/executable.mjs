// Plain JavaScript, as the benchmark shares it with the tests.
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

/**
 * The program that an environment variable names, or else the first of `names` on `PATH`.
 *
 * @type {(variable: string, names: string[]) => string}
 */
export function executableOf(variable, names) {
  const path =
    process.env[variable] ??
    (process.env.PATH ?? '')
      .split(delimiter)
      .flatMap((folder) => names.map((name) => join(folder, name)))
      .find((candidate) => existsSync(candidate));
  if (path) return path;
  throw new Error(`Found no ${names[0]} on PATH. Install it, or set ${variable} to its full path.`);
}
