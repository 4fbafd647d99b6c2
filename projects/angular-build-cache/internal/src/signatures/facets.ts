import type { Inference, Signature } from '../backend/results';
import type { Part } from './transitive-hashes';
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
  const signed = ([fingerprint, mentions]: Signature = ['', '']): Part<Entity> =>
    labelled(fingerprint + format, names.resolve(node, mentions));
  switch (kind) {
    case 'file':
      return labelled(hash + format + resolved, names.importsOf(node));
    case 'namespace':
      return labelled(format, names.namespaceOf(node));
    case 'globals':
      return signed(outline.names?.globals);
    case 'declaration':
      return signed(names.declarationOf(entity)?.[facet]);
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

/** The type of a declaration with what was inferred in it. */
export function withInference(
  names: NameTable,
  entity: Entity,
  inference: Inference | undefined,
): Part<Entity> {
  const { node } = entity;
  const type = written(names, entity, 'type');
  if (inference?.fingerprint) {
    const mentioned = inference.mentions.flatMap((address) => names.at(address));
    return joinBindings([type, [inference.fingerprint, mentioned]]);
  }
  return joinBindings([type, [names.program.files[node].hash, [names.entity(node, 'infersFrom')]]]);
}

const labelled = (label: string, [route, entities]: Binding): Part<Entity> => [
  `${label} ${route}`,
  entities,
];
