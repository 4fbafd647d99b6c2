import { splitMemberName } from '../backend/members';
import type { Signature } from '../backend/results';
import type { Part } from './transitive-hashes';
import { allOfSide } from './member-dependencies';
import { ALL_GLOBALS, type Binding, type Entity, joinBindings, type NameTable } from './name-table';

/**
 * An entity as it is written. TypeScript sees its `type`, and Angular's evaluator its `value`: a
 * constant can keep the one and change the other.
 */
export function written(names: NameTable, entity: Entity, facet: 'type' | 'value'): Part<Entity> {
  const { files } = names.program;
  const { kind, node } = entity;
  if (kind === 'all globals') {
    const declaring = [...files.keys()].filter((other) => files[other].outline.global);
    return [
      '',
      declaring.map((other) =>
        names.entity(other, files[other].outline.names ? 'globals' : 'file'),
      ),
    ];
  }
  const { outline, hash, format, resolved } = files[node];
  switch (kind) {
    case 'file':
      return labelled((outline.tokens ?? hash) + format + resolved, names.importsOf(node));
    case 'namespace':
      return labelled(format, names.namespaceOf(node));
    case 'globals':
      return signed(names, node, outline.names?.globals);
    case 'declaration':
      return signed(names, node, names.declarationOf(entity)?.[facet]);
    case 'member':
      return writtenMember(names, entity);
    default: {
      const mentioned = outline.names
        ? names.resolve(node, outline.names[kind])
        : names.importsOf(node);
      const more =
        kind === 'uses'
          ? [names.clashesOf(node)]
          : kind === 'evaluates'
            ? [injectedBy(names, node)]
            : [];
      // A global declaration changes the meaning of files that do not import it.
      return labelled(format + resolved, joinBindings([mentioned, ...more, ['', [ALL_GLOBALS]]]));
    }
  }
}

/** Of a class that is injected, it only matters that it is one. */
function injectedBy(names: NameTable, node: number): Binding {
  const [route, entities] = names.resolve(
    node,
    names.program.files[node].outline.names?.injects ?? '',
  );
  const others = entities.filter(
    (it) => it.kind !== 'declaration' || !names.declarationOf(it)?.isClass,
  );
  return [[route, ...entities.map(({ id }) => id)].join(), others];
}

export const signed = (
  names: NameTable,
  node: number,
  [fingerprint, mentions]: Signature = ['', ''],
): Part<Entity> =>
  labelled(fingerprint + names.program.files[node].format, names.resolve(node, mentions));

/** One that is absent has an empty signature. */
function writtenMember(names: NameTable, entity: Entity): Part<Entity> {
  const [name, key] = splitMemberName(entity.name);
  const owner = names.entity(entity.node, 'declaration', name);
  const all = names.declarationOf(owner)?.members ?? [];
  if (key !== allOfSide(key!))
    return joinBindings([signed(names, entity.node, names.memberOf(entity)?.[1]), ['', [owner]]]);
  const side = all.filter(([it]) => allOfSide(it) === key).map(([it]) => names.member(owner, it));
  return [side.map(({ name }) => name).join(' '), [owner, ...side]];
}

const labelled = (label: string, [route, entities]: Binding): Part<Entity> => [
  `${label} ${route}`,
  entities,
];
