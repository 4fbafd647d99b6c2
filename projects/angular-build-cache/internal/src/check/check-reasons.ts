import { commonReason, quote } from '../analysis/sources';
import type { Reason } from '../api';
import { splitMemberName, STATIC_MARK } from '../backend/members';
import type { Change } from '../engine/key';
import type { Miss, Result } from '../engine/kind';
import type { Dependency } from '../files/dependencies';
import { locate, relativePath } from '../files/paths';
import { allOfSide, membersNamedBy } from '../signatures/member-dependencies';
import type { Entity } from '../signatures/name-table';
import type { TransitiveHashes } from '../signatures/transitive-hashes';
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
      ? explainDependency(miss.dependency, node, edited, context)
      : explainImports(miss.cause === 'key' ? miss.changes[0].within : [], node, edited, context));
  return new Map([...misses].map(([node, miss]) => [node, explain(node, miss)]));
}

/** Those whose own signature differs in the key of their module. */
function editedDeclarations(
  misses: ReadonlyMap<number, Miss>,
  { program: { model, graph } }: CheckContext,
): Set<Entity> {
  return new Set(
    [...misses].flatMap(([node, miss]) =>
      (miss.cause === 'key' && miss.changes[0].label === 'sources' ? miss.changes[0].within : [])
        .flatMap(({ within }) => within)
        // A declaration that has gone changes where names lead, which is said otherwise.
        .filter(({ label, now }) => now !== undefined || label.includes('.'))
        .flatMap(({ label }) => model.names.at([graph.names[node], label])),
    ),
  );
}

function explainImports(
  changes: readonly Change[],
  node: number,
  edited: ReadonlySet<Entity>,
  context: CheckContext,
): Reason {
  for (const { label, within } of changes) {
    const part = context.importsOf(node).parts()[label] as Declarations | string | undefined;
    if (typeof part !== 'object') continue;
    const entities = part.entities();
    // A module's own classes are among its directives, and change with whatever they mention.
    const changed = within.flatMap((it) => entities.get(it.label) ?? []);
    const direct = changed.find((it) => it.node !== node) ?? changed[0];
    if (direct) return explainEntities([direct], part.hashes, edited, context);
  }
  const what = changes.some(({ label }) => label === 'scope')
    ? 'what can match in its scope'
    : changes.length > 0
      ? 'where its imports lead'
      : 'something that it imports';
  return { kind: 'dependency', message: `${what} changed` };
}

/** Names the nearest edit that one of some entities leads to, or else the first of them. */
function explainEntities(
  starts: readonly Entity[],
  hashes: TransitiveHashes<Entity>,
  edited: ReadonlySet<Entity>,
  { program: { files } }: CheckContext,
): Reason {
  const nameOf = ({ kind, node, name }: Entity): string => {
    if (kind === 'all globals') return 'the global declarations';
    const file = quote(files[node].subject);
    if (kind === 'declaration' || kind === 'member') return `${spelled(name)} in ${file}`;
    return kind === 'namespace' ? `the exports of ${file}` : file;
  };
  const origins = new Map(starts.map((it) => [it, it]));
  let [cause] = starts;
  for (const [entity, origin] of origins) {
    if (edited.has(entity)) {
      cause = entity;
      break;
    }
    for (const next of hashes.partOf(entity)[1]) if (!origins.has(next)) origins.set(next, origin);
  }
  const origin = origins.get(cause)!;
  // What a signature says of its members changes with the first of them, or the first required one.
  cause =
    [...edited].find((it) => it.node === cause.node && it.name.startsWith(`${cause.name}.`)) ??
    cause;
  const isDirect =
    cause.node === origin.node &&
    splitMemberName(cause.name)[0] === splitMemberName(origin.name)[0];
  const through = isDirect ? '' : `, which it sees through ${nameOf(origin)}`;
  return {
    kind: 'dependency',
    file: files[cause.node]?.subject,
    message: `${nameOf(cause)} changed${through}`,
  };
}

function spelled(name: string): string {
  const [owner, key] = splitMemberName(name);
  if (key === undefined) return quote(owner);
  return key === allOfSide(key)
    ? `the members of ${quote(owner)}`
    : quote(`${owner}.${key.replace(STATIC_MARK, '')}`);
}

function explainDependency(
  [type, name]: Dependency,
  node: number,
  edited: ReadonlySet<Entity>,
  context: CheckContext,
): Reason {
  const { program, project } = context;
  const { names, types } = program.model;
  const because = (message: string): Reason => ({ kind: 'dependency', message });
  switch (type) {
    case 'members': {
      const members = membersNamedBy(name).flatMap((address) => names.at(address));
      return members.length > 0
        ? explainEntities(members, types.declared, edited, context)
        : because('a file that it used has gone');
    }
    case 'any member':
      return because('a member of a class or an interface that it can see changed');
    case 'export names':
      return because('a module that Angular imports from has other names for what it exports');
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
