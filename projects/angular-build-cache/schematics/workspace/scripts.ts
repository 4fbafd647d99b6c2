import type { Tree } from '@angular-devkit/schematics';
import { type Fields, readManifest, updateManifest } from './manifest';

const AND = ' && ';

/** Matches what {@link quoted} returns. */
export const QUOTED_PATH = String.raw`(?:[\w./@-]+|"[^"]+")`;

/** Without entries that are no text, which some teams use for comments. */
export function readScripts(tree: Tree): Partial<Record<string, string>> {
  const entries = Object.entries(readManifest(tree).scripts ?? {});
  return Object.fromEntries(entries.filter(([, script]) => typeof script === 'string'));
}

/** The names of the scripts whose text passes the test. */
export const scriptsWhere = (tree: Tree, test: (script: string) => boolean): string[] =>
  Object.entries(readScripts(tree)).flatMap(([name, script = '']) => (test(script) ? name : []));

/** Whether a script runs `command`, with or without flags that someone has added since. */
export function runs(script: string | undefined, command: string): boolean {
  return `${script ?? ''} `.includes(`${command} `);
}

/** Makes the script end with `command`, unless it runs that already. */
export function addToScript(tree: Tree, name: string, command: string): void {
  const script = readScripts(tree)[name];
  if (runs(script, command)) return;
  writeScripts(tree, { [name]: script ? script + AND + command : command });
}

/** Takes the commands that match out of a script, and returns them. A script with no other goes. */
export function removeFromScript(tree: Tree, name: string, pattern: RegExp): string[] {
  const commands = readScripts(tree)[name]?.split(AND) ?? [];
  const removed = commands.filter((command) => pattern.test(command));
  const kept = commands.filter((command) => !pattern.test(command));
  if (removed.length > 0) writeScripts(tree, { [name]: kept.join(AND) || undefined });
  return removed;
}

export function writeScripts(tree: Tree, changed: Fields): void {
  updateManifest(tree, { scripts: { ...readManifest(tree).scripts, ...changed } });
}

/** Double quotes, as they work in the shells of Windows too. */
export const quoted = (path: string): string => (/^[\w./@-]+$/.test(path) ? path : `"${path}"`);

/** For a message. */
export const listed = (names: readonly string[]): string =>
  names.map((name) => JSON.stringify(name)).join(', ');
