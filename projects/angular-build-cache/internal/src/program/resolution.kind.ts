import * as v from 'valibot';
import type { Reference, Resolution } from '../backend/results';
import type { Query } from '../engine/kind';
import { FROM_ROOT, locateRecorded } from '../files/dependencies';
import { isInside, locate, relativePath, subjectOf } from '../files/paths';
import type { BuildContext } from './build-context';

/** Where a name leads from a folder. It depends on every path that TypeScript tried. */
export const resolutionKind: Query<Reference & { directory: string }, Resolution, BuildContext> = {
  name: 'resolution',
  version: 1,
  retention: { total: 65_536, alike: 3 },
  schema: () =>
    v.object({
      targets: v.array(
        v.object({
          path: v.string(),
          external: v.boolean(),
          followLinks: v.boolean(),
          packageId: v.optional(v.string()),
        }),
      ),
      detail: v.string(),
    }),
  place: ({ directory }, { project }) => ({
    subject: `${subjectOf(project.root, directory)}/`,
    directory,
  }),
  key: ({ kind, name }) => ({ reference: `${kind} ${name}` }),
  paths: ({ targets }, { directory }, { project }) =>
    targets.map(({ path }) => locateRecorded(project.root, directory, path)),
  async compute(references, { backend, project }) {
    const results = await (await backend()).resolve(references);
    return results.map(({ value: { targets, detail }, dependencies }, index) => {
      const portable = (path: string): string =>
        portablePath(path, references[index].directory, project.root);
      return {
        value: { targets: targets.map((it) => ({ ...it, path: portable(it.path) })), detail },
        dependencies: dependencies.map(([type, path, state]) => [type, portable(path), state]),
      };
    });
  },
};

/** From a package that is linked in from afar, the way to the project would spell out where that lies. */
function portablePath(path: string, directory: string, root: string): string {
  const owner = directory.split('/node_modules/')[0];
  if (owner === directory || isInside(owner, root)) return path;
  const located = locate(directory, path);
  const isNearby =
    isInside(located.replace(/\/(node_modules(\/.*)?|package\.json)$/, '') || '/', owner) ||
    isInside(owner, located);
  return isNearby ? path : FROM_ROOT + relativePath(root, located);
}
