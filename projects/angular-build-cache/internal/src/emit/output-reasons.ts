import * as v from 'valibot';
import { commonReason, edited, quote } from '../analysis/sources';
import type { Reason } from '../api';
import type { CodegenInputs, Use } from '../backend/results';
import type { Change } from '../engine/key';
import type { Miss } from '../engine/kind';
import { parseJson } from '../parse-json';

const CODEGEN_CHANGES: Record<string, string | undefined> = {
  remoteScoping: 'remote scoping, which Angular uses to avoid an import cycle, changed',
  metadata: 'a value or class that its decorators refer to changed',
  scope: 'the NgModules or providers that it takes in changed',
  javascript: 'an enum value, or whether an import is a type or a value, changed',
  declarations: 'a type that its declaration file infers changed',
} satisfies Record<Exclude<keyof CodegenInputs, 'uses'>, string>;

/** Puts into words why a module was compiled. `checkReason` is why it was checked, if it was. */
export function explainOutput(miss: Miss, forNoRecord: Reason, checkReason?: Reason): Reason {
  const common = commonReason(miss, forNoRecord);
  if (common || miss.cause !== 'key') return common ?? forNoRecord;
  const [{ label, within }] = miss.changes;
  switch (label) {
    case 'assets':
      return explainAssets(within);
    case 'codegen':
      return explainCodegen(within, checkReason);
    case 'sourceRoot':
      return { kind: 'options', message: 'the folder that the outputs mirror changed' };
    default:
      return { kind: 'dependency', message: 'it has or had errors, or its code names its place' };
  }
}

function explainAssets([change]: readonly Change[]): Reason {
  const first = change?.within[0]?.label;
  if (first === undefined)
    return { kind: 'options', message: 'the way that its styles are compiled changed' };
  if (change.label === 'files') return edited(first);
  return { kind: 'dependency', message: `the bundle of ${first} changed` };
}

function explainCodegen(changes: readonly Change[], checkReason: Reason | undefined): Reason {
  const uses = changes.find(({ label }) => label === 'uses');
  const [before, now] = [uses?.before, uses?.now].map(parseUses);
  const use = before && now && explainUses(before, now);
  if (use) return use;
  const known = changes.find((it) => it.before && Object.hasOwn(CODEGEN_CHANGES, it.label));
  const what = CODEGEN_CHANGES[known?.label ?? ''] ?? 'what it takes from other files changed';
  return checkReason?.file === undefined || checkReason.kind !== 'dependency'
    ? { kind: 'dependency', message: what }
    : { ...checkReason, message: `${what}, after ${checkReason.message}` };
}

function parseUses(json: string | undefined): Use[] | undefined {
  const [text, texts] = [v.string(), v.array(v.string())];
  const names = { name: text, file: text, matches: text, importedAs: text };
  const use = v.object({ ...names, inputs: texts, outputs: texts, exportAs: texts });
  return parseJson(v.array(use), json);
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
  // A remotely scoped component imports nothing, which has a reason of its own.
  if (before.importedAs && now.importedAs && before.importedAs !== now.importedAs) {
    return (it) => `${it} is now imported as ${quote(now.importedAs)}`;
  }
  return undefined;
}
