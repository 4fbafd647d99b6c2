import * as v from 'valibot';
import { quote } from '../analysis/sources';
import type { Reason } from '../api';
import type { Project } from '../backend/project';
import type { Hash } from '../codec';
import type { Engine } from '../engine/engine';
import { type Key, short } from '../engine/key';
import { type Query, untracked } from '../engine/kind';
import type { Target } from '../targets/target';
import type { Versions } from '../versions';

const MAX_NAMED_OPTIONS = 3;

/** All that every record of a build depends on. It has no path of this machine. */
export function namespaceOf(project: Project, versions: Versions, target: Target, hash: Hash): Key {
  const { root, compilerOptions, angularCompilerOptions } = project;
  const options = [compilerOptions, angularCompilerOptions];
  return {
    target: target.options.name,
    'the version of Angular': versions.angular,
    'the version of TypeScript': versions.typescript,
    'the compiler options': {
      hash: hash(JSON.stringify(options)),
      parts: () =>
        Object.fromEntries(
          options
            .flatMap(Object.entries)
            .map(([name, it]) => [name, short(hash(JSON.stringify(it)))]),
        ),
    },
    // With this option, source maps say where the project lies.
    'the place of the project': compilerOptions['mapRoot'] ? hash(root) : '',
    ...target.namespaceOf(project),
  };
}

/** That there was a build in some namespace. A miss tells how this one differs from the last. */
export const optionsKind: Query<Key, null, Project> = {
  name: 'options',
  version: 1,
  retention: { total: 16, alike: 16 },
  schema: () => v.null(),
  place: (_, { target, root }) => ({ subject: target.name, directory: root }),
  key: (namespace) => namespace,
  compute: async () => untracked([null]),
};

export async function reasonForNoRecord(
  engine: Engine,
  namespace: Key,
  project: Project,
): Promise<Reason> {
  const miss = (await engine.runOne(optionsKind, namespace, project)).miss?.();
  if (miss?.cause !== 'key') return { kind: 'new', message: 'it is new to the cache' };
  const [{ label, before, now, within }] = miss.changes;
  const names = within.slice(0, MAX_NAMED_OPTIONS).map((it) => quote(it.label));
  const more = within.length > names.length ? ` and ${within.length - names.length} more` : '';
  const how = label.includes('version') ? ` from ${before} to ${now}` : '';
  const which = names.length > 0 ? `: ${names.join(', ')}${more}` : '';
  return { kind: 'options', message: `${label} changed${how}${which}` };
}
