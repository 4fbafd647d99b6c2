import type { Reason } from '../api';
import { locate, relativePath } from '../files/paths';
import type { Probe } from '../files/probes';
import type { Basis, Facts, Use } from '../store/records';

export const quote = (name: string): string => `\`${name}\``;

/** What a changed fact means, where nothing more exact can be said. */
const FACT_NAMES: Record<Exclude<keyof Facts, 'uses'>, string> = {
  remoteScoping: 'remote scoping, which Angular uses to avoid an import cycle, changed',
  metadata: 'a value or class that its decorators refer to changed',
  scope: 'the NgModules or providers that it takes in changed',
  javascript: 'an enum value, or whether an import is a type or a value, changed',
  declarations: 'a type that its declaration file infers changed',
};

/** Says why a module was compiled, by comparing what it was compiled from, now and before. */
export function explain(before: Basis | undefined, now: Basis, optionsChanged: boolean): Reason {
  if (!before) return withoutPast(optionsChanged);
  const edit = editAmong(before.inputs, now.inputs);
  if (edit) return edit;

  const [bundle] = changedKeys(before.bundles ?? [], now.bundles ?? []);
  if (bundle) return { kind: 'dependency', message: `the bundle of ${bundle} changed` };

  const use = explainUses(before.facts.uses, now.facts.uses);
  if (use) return use;
  for (const [fact, name] of Object.entries(FACT_NAMES) as [keyof Facts, string][]) {
    if (before.facts[fact] === now.facts[fact]) continue;
    const files = changedKeys(before.sources, now.sources);
    if (files.length === 0) return { kind: 'dependency', message: name };
    const message = `${name} in ${files.slice(0, 3).map(quote).join(' or ')}`;
    return { kind: 'dependency', file: files[0], message };
  }
  return {
    kind: 'options',
    message: 'the place of its output or the way that its styles are compiled changed',
  };
}

export const withoutPast = (optionsChanged: boolean): Reason =>
  optionsChanged
    ? { kind: 'options', message: 'the compiler options or the compiler’s version changed' }
    : { kind: 'new', message: 'it is new to the cache' };

export function editAmong(before: [string, string][], now: [string, string][]): Reason | undefined {
  const [file] = changedKeys(before, now);
  return file === undefined
    ? undefined
    : { kind: 'edited', file, message: `${quote(file)} was edited` };
}

/** A basis only tells what to name in a reason, so a short fingerprint will do. */
export const short = (fingerprint: string): string => fingerprint.slice(0, 8);

/** The files that the probes read, each with a fingerprint of its text. */
export function textsIn(
  probes: readonly Probe[],
  directory: string,
  root: string,
): [string, string][] {
  return probes
    .filter(([kind]) => kind === 'text')
    .map(([, path, answer]) => [relativePath(root, locate(directory, path)), short(answer)]);
}

export function changedKeys(before: [string, string][], now: [string, string][]): string[] {
  const earlier = new Map(before);
  return now.filter(([key, value]) => earlier.get(key) !== value).map(([key]) => key);
}

function explainUses(before: Use[], now: Use[]): Reason | undefined {
  const isSame = (a: Use, b: Use): boolean => a.name === b.name && a.file === b.file;
  const because = (use: Use, say: (it: string) => string): Reason => ({
    kind: 'dependency',
    file: use.file,
    message: say(`${quote(use.name)} in ${quote(use.file)}`),
  });
  const gone = before.find((use) => !now.some((other) => isSame(use, other)));
  const come = now.find((use) => !before.some((other) => isSame(use, other)));
  if (gone && come?.matches === gone.matches) {
    return because(come, (it) => `${it} took the place of ${quote(gone.name)}`);
  }
  if (come)
    return because(come, (it) => `${it} now matches its template by ${quote(come.matches)}`);
  if (gone) return because(gone, (it) => `${it} no longer matches its template`);

  for (const use of now) {
    const say = describeChange(
      before.find((other) => isSame(use, other))!,
      use,
    );
    if (say) return because(use, say);
  }
  return undefined;
}

function describeChange(before: Use, now: Use): ((it: string) => string) | undefined {
  const lists = { inputs: 'input', outputs: 'output', exportAs: 'exportAs name' } as const;
  for (const [list, noun] of Object.entries(lists) as [keyof typeof lists, string][]) {
    const removed = before[list].find((name) => !now[list].includes(name));
    const added = now[list].find((name) => !before[list].includes(name));
    if (removed !== undefined) {
      const fate = added === undefined ? 'removed' : `renamed to ${quote(added)}`;
      return (it) => `${noun} ${quote(removed)} of ${it} was ${fate}`;
    }
    if (added !== undefined) return (it) => `${noun} ${quote(added)} was added to ${it}`;
  }
  if (before.matches !== now.matches) {
    return (it) => `${it} now matches by ${quote(now.matches)}, not ${quote(before.matches)}`;
  }
  // A remotely scoped component imports nothing, which is a fact of its own.
  if (before.importedAs && now.importedAs && before.importedAs !== now.importedAs) {
    return (it) => `${it} is now imported as ${quote(now.importedAs)}`;
  }
  return undefined;
}
