import { commonReason, quote } from '../analysis/sources';
import type { Reason } from '../api';
import type { Change } from '../engine/key';
import type { Miss, Result } from '../engine/kind';
import type { Dependency } from '../files/dependencies';
import { locate, relativePath } from '../files/paths';
import type { Entity } from '../signatures/name-table';
import type { CheckContext } from './check-context';
import type { Declarations } from './imports';

/** Puts into words why each of the modules that had no valid check was checked. */
export async function explainChecks(
  nodes: readonly number[],
  results: ReadonlyMap<number, Result<unknown>>,
  context: CheckContext,
): Promise<Map<number, Reason>> {
  const misses = new Map<number, Miss>();
  for (const node of nodes) {
    const miss = results.get(node)!.miss?.();
    if (miss) misses.set(node, miss);
  }
  if (misses.size === 0) return new Map();
  const forNoRecord = await context.reasonForNoRecord();
  const edited = editedDeclarations(misses, context);
  const explain = (node: number, miss: Miss): Reason =>
    commonReason(miss, forNoRecord) ??
    (miss.cause === 'dependency'
      ? explainDependency(miss.dependency, node, context)
      : explainImports(miss.cause === 'key' ? miss.changes[0].within : [], node, edited, context));
  return new Map([...misses].map(([node, miss]) => [node, explain(node, miss)]));
}

/** Those whose own signature differs in the key of their module. */
function editedDeclarations(
  misses: ReadonlyMap<number, Miss>,
  { program: { model } }: CheckContext,
): Set<Entity> {
  return new Set(
    [...misses].flatMap(([node, miss]) =>
      (miss.cause === 'key' && miss.changes[0].label === 'sources' ? miss.changes[0].within : [])
        .flatMap(({ within }) => within)
        .filter(({ now }) => now !== undefined)
        .map(({ label }) => model.names.entity(node, 'declaration', label)),
    ),
  );
}

function explainImports(
  changes: readonly Change[],
  node: number,
  edited: ReadonlySet<Entity>,
  { program: { files }, importsOf }: CheckContext,
): Reason {
  const nameOf = ({ kind, node, name }: Entity): string => {
    if (kind === 'all globals') return 'the global declarations';
    const file = quote(files[node].subject);
    if (kind === 'declaration') return `${quote(name)} in ${file}`;
    return kind === 'namespace' ? `the exports of ${file}` : file;
  };
  for (const { label, within } of changes) {
    const part = importsOf(node).parts()[label] as Declarations | string | undefined;
    if (typeof part !== 'object') continue;
    const entities = part.entities();
    // A module's own classes are among its directives, and change with whatever they mention.
    const changed = within.flatMap((it) => entities.get(it.label) ?? []);
    const direct = changed.find((it) => it.node !== node) ?? changed[0];
    if (!direct) continue;
    const cause = nearestOf(edited, direct, part) ?? direct;
    const through = cause === direct ? '' : `, which it sees through ${nameOf(direct)}`;
    const message = `${nameOf(cause)} changed${through}`;
    return { kind: 'dependency', file: files[cause.node]?.subject, message };
  }
  const what = changes.some(({ label }) => label === 'scope')
    ? 'what can match in its scope'
    : changes.length > 0
      ? 'where its imports lead'
      : 'something that it imports';
  return { kind: 'dependency', message: `${what} changed` };
}

function nearestOf(
  edited: ReadonlySet<Entity>,
  start: Entity,
  { hashes }: Declarations,
): Entity | undefined {
  const met = new Set([start]);
  for (const entity of met) {
    if (edited.has(entity)) return entity;
    for (const next of hashes.partOf(entity)[1]) met.add(next);
  }
  return undefined;
}

function explainDependency(
  [type, name]: Dependency,
  node: number,
  { program, project }: CheckContext,
): Reason {
  const because = (message: string): Reason => ({ kind: 'dependency', message });
  switch (type) {
    case 'program':
      return because('it had errors, which any edit may change');
    case 'exports':
      return because(
        'its declaration file names a type of another module, and what modules export changed',
      );
    case 'module':
      return because(
        `${quote(name)} changed, where TypeScript reported an error that it reports only once`,
      );
    case 'import':
      return because(`${quote(name)} changed, which the check of its templates imports`);
    default: {
      const file = relativePath(project.root, locate(program.files[node].directory, name));
      return { kind: 'dependency', file, message: `${quote(file)} changed, which its check read` };
    }
  }
}
