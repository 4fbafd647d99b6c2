import * as v from 'valibot';
import { STANDARD_LIBRARY } from '../backend/backend';
import { diagnosticSchema } from '../backend/diagnostics';
import { type Check, STAGES } from '../backend/results';
import { type Key, short } from '../engine/key';
import type { Query } from '../engine/kind';
import { ALL_GLOBALS } from '../signatures/name-table';
import { type CheckContext, STANDARD_LIBRARY_NODE, stateOfCheckDependency } from './check-context';
import { checkWithVerdicts } from './verdicts';

/**
 * A file's diagnostics, and what its output takes from other files. It depends on the members that
 * it asked for, on the files that it quotes or copies from, and on packages that only the check of its templates imports.
 */
export const checkKind: Query<number, Check, CheckContext> = {
  name: 'check',
  version: 2,
  retention: { total: 16, alike: 6 },
  schema: () =>
    v.object({
      diagnostics: v.array(
        v.intersect([diagnosticSchema(), v.object({ stage: v.picklist(STAGES) })]),
      ),
      codegen: v.optional(v.string()),
      codegenHash: v.string(),
      orderMatters: v.boolean(),
      hasUnusedMember: v.optional(v.boolean()),
      masks: v.picklist(['no', 'yes', 'expectedly']),
      unknownNames: v.number(),
      workers: v.optional(v.array(v.string())),
    }),
  place: (node, { program, project }) =>
    program.files[node] ?? { subject: STANDARD_LIBRARY, directory: project.root },
  key: (node, context) =>
    node === STANDARD_LIBRARY_NODE
      ? { globals: context.program.model.types.declared.of(ALL_GLOBALS) }
      : {
          sources: context.program.sourcesOf(node, () => signaturesIn(node, context)),
          imports: context.importsOf(node),
        },
  stateOf: stateOfCheckDependency,
  async compute(nodes, context) {
    const { program } = context;
    const slice = program.sliceOf(nodes.filter((node) => node !== STANDARD_LIBRARY_NODE));
    const library = nodes[0] === STANDARD_LIBRARY_NODE ? [STANDARD_LIBRARY] : [];
    const settled = program.model.types.settledFiles();
    return checkWithVerdicts(
      { ...slice, modules: [...library, ...slice.modules], settled },
      context,
    );
  },
};

/** Each declaration and member of a file by itself, so that an edit to it tells which of them changed. */
function signaturesIn(node: number, { program: { files, model }, hash }: CheckContext): Key {
  const { names, types, classes } = model;
  return Object.fromEntries(
    (files[node].outline.names?.declarations ?? []).flatMap(({ name, members }) => {
      const owner = names.entity(node, 'declaration', name);
      return [owner, ...members.map(([key]) => names.member(owner, key))].map((it) => [
        it.name,
        short(
          hash(types.declared.partOf(it)[0] + (it === owner ? classes.values.partOf(it)[0] : '')),
        ),
      ]);
    }),
  );
}
