import type { Files } from 'angular-build-cache/internal';
import type * as Jsonc from 'jsonc-parser';
import { createRequire } from 'node:module';

export type Json = Readonly<Record<string, unknown>>;

/** The value if it is an object, else an empty one. */
export const objectOf = (value: unknown): Json =>
  typeof value === 'object' && value !== null ? (value as Json) : {};

/** Reads a file as the Angular CLI does, with comments and trailing commas. `undefined` if absent. */
export function readJson(path: string, files: Pick<Files, 'textOf'>): Json | undefined {
  const text = files.textOf(path);
  if (text === undefined) return undefined;
  try {
    return objectOf(JSON.parse(text));
  } catch {
    return objectOf(parseLeniently(path, text));
  }
}

function parseLeniently(path: string, text: string): unknown {
  // Loaded here, as few such files have comments and every build reads them.
  const require = createRequire(import.meta.url);
  const { parse, printParseErrorCode } = require('jsonc-parser') as typeof Jsonc;
  const errors: Jsonc.ParseError[] = [];
  const value: unknown = parse(text, errors, { allowTrailingComma: true });
  if (errors.length === 0) return value;
  const line = text.slice(0, errors[0].offset).split('\n').length;
  throw new Error(
    `angular-build-cache: cannot use ${path}: line ${line}: ${printParseErrorCode(errors[0].error)}. ` +
      'Mend the JSON and build again.',
  );
}
