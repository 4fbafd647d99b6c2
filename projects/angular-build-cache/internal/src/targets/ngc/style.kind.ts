import * as v from 'valibot';
import type { Sheet } from '../../backend/backend';
import { diagnosticSchema } from '../../backend/diagnostics';
import type { Style } from '../../backend/results';
import type { Query } from '../../engine/kind';
import { parentOf, relativePath, subjectOf } from '../../files/paths';
import type { BuildContext } from '../../program/build-context';

/** The CSS of one Sass sheet or inline style. It depends on all that Sass loaded or looked for. */
export const styleKind: Query<Sheet, Style, BuildContext> = {
  name: 'style',
  version: 1,
  retention: { total: 64, alike: 4 },
  schema: () => v.object({ css: v.string(), errors: v.array(diagnosticSchema()) }),
  place: ({ path }, { project }) => ({
    subject: subjectOf(project.root, path),
    directory: parentOf(path),
  }),
  key: ({ path, inline }, { files, hash, project: { root, styles }, versions }) => ({
    source: inline ? hash(JSON.stringify(inline)) : (files.hashOf(path) ?? ''),
    includePaths: JSON.stringify(styles.includePaths.map((it) => relativePath(root, it))),
    sass: versions.sass ?? '',
  }),
  compute: async (sheets, { backend }) => (await backend()).compileStyles(sheets),
};
