import type { StyleOptions } from './api';
import { assertArray, assertObject, assertOptions, assertString, show } from './errors';

const LANGUAGES: readonly unknown[] = ['css', 'scss', 'sass', 'less'];

export function assertStyleLanguage(
  name: string,
  value: unknown,
): asserts value is StyleOptions['inlineStyleLanguage'] {
  if (value === undefined || LANGUAGES.includes(value)) return;
  throw new TypeError(
    `angular-build-cache: ${name} is ${show(value)}. Use one of: ${LANGUAGES.join(', ')}.`,
  );
}

export function assertIncludePaths(
  name: string,
  value: unknown,
): asserts value is StyleOptions['includePaths'] {
  if (value === undefined) return;
  assertArray(name, value);
  for (const [index, path] of (value as unknown[]).entries())
    assertString(`${name}[${index}]`, path);
}

export function assertStyleOptions(name: string, value: unknown): asserts value is StyleOptions {
  assertObject(name, value);
  assertOptions(name, value, ['includePaths', 'inlineStyleLanguage', 'compile']);
  const { includePaths, inlineStyleLanguage, compile } = value as Record<string, unknown>;
  assertIncludePaths(`${name}.includePaths`, includePaths);
  assertStyleLanguage(`${name}.inlineStyleLanguage`, inlineStyleLanguage);
  if (compile === undefined || typeof compile === 'boolean') return;
  throw new TypeError(
    `angular-build-cache: ${name}.compile is ${show(compile)}. Use true or false.`,
  );
}
