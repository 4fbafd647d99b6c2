import type { Dependency } from '../files/dependencies';
import type { PackContents } from '../store/pack-update';
import { type StoredRecord, withId } from '../store/records';
import { type FormerBuild, formerPacks, type FormerRecord } from './former-packs';

/**
 * The labels of the lines of each kind's key. These kinds have at version 1 the meaning that they
 * had in format 2. The others were made by rules that missed some dependencies, and so was `check`,
 * which is read only to say why a module is checked again.
 */
const LABELS: Record<string, string[]> = {
  resolution: ['reference'],
  program: ['files', 'typePackages', 'directives'],
  check: ['sources', 'imports'],
  ordered: ['program'],
  style: ['source', 'includePaths'],
  output: ['sources', 'codegen', 'sourceRoot', 'assets'],
};

const RENAMED_FIELDS = new Map([
  ['note', 'detail'],
  ['forCli', 'forTarget'],
]);

/** Gives the records that the stores have in format 2, as the engine has them now. */
export function recordsInFormat2(
  build: FormerBuild,
): (subjects: readonly string[]) => Promise<PackContents> {
  const read = formerPacks(2, build);
  const upgradeAll = (records: FormerRecord[]): StoredRecord[] =>
    records.flatMap((record) => {
      try {
        return upgrade(record, build) ?? [];
      } catch {
        // It has another shape. The engine checks that of the others, as it does for any record.
        return [];
      }
    });
  return async (subjects) =>
    new Map([...(await read(subjects))].map(([subject, all]) => [subject, upgradeAll(all)]));
}

function upgrade(
  { kind, needs, answer }: FormerRecord,
  { project, hash }: FormerBuild,
): StoredRecord | undefined {
  if (!Object.hasOwn(LABELS, kind)) return undefined;
  const lines = kind === 'resolution' ? [needs] : needs.split(kind === 'program' ? ' ' : '\n');
  const labels = kind === 'check' && lines.length === 1 ? ['globals'] : LABELS[kind];
  const key = Object.fromEntries(labels.map((label, index) => [label, lines[index]]));

  const renamed = withRenamedFields(answer) as Record<string, Dependency[] | undefined>;
  const { probes = [], ties = [], basis: _, ...rest } = renamed;
  const value: Record<string, unknown> = rest;
  if (kind === 'style') key['sass'] = probes.find(([type]) => type === 'sass')![2];
  if (kind === 'output')
    [key['target'], value['workingDirectory']] = ['', project.workingDirectory];
  const dependencies = [...probes.filter(([type]) => type !== 'sass'), ...ties];
  return withId(
    { kind, version: 1, key, dependencies, value: Array.isArray(renamed) ? renamed : value },
    hash,
  );
}

function withRenamedFields(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(withRenamedFields);
  if (typeof value !== 'object' || value === null) return value;
  return Object.fromEntries(
    Object.entries(value).map(([name, it]) => [
      RENAMED_FIELDS.get(name) ?? name,
      withRenamedFields(it),
    ]),
  );
}
