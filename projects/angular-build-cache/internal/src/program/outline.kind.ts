import * as v from 'valibot';
import { diagnosticSchema } from '../backend/diagnostics';
import { type Outline, WRITTEN_REFERENCES } from '../backend/results';
import { type Place, type Query, untracked } from '../engine/kind';
import type { BuildContext } from './build-context';

export interface SourceFile extends Place {
  readonly path: string;
  /** Of its text. */
  readonly hash: string;
  /** The module format of its folder. */
  readonly format: string;
}

/** A file's imports, syntax errors, declarations and exports. */
export const outlineKind: Query<SourceFile, Outline, BuildContext> = {
  name: 'outline',
  version: 2,
  retention: { total: 16, alike: 2 },
  schema() {
    const [text, flag] = [v.string(), v.boolean()];
    const signature = v.strictTuple([text, text]);
    const role = v.picklist(['eager', 'other', 'augments']);
    const declaration = v.object({
      name: text,
      type: signature,
      value: signature,
      source: v.optional(signature),
      members: v.array(
        v.union([v.strictTuple([text, signature]), v.strictTuple([text, signature, signature])]),
      ),
      isClass: flag,
      isCompiled: v.optional(flag),
    });
    const names = v.object({
      declarations: v.array(declaration),
      exports: v.array(v.strictTuple([text, text, flag])),
      stars: v.array(v.strictTuple([v.number(), flag])),
      globals: v.optional(signature),
      uses: text,
      infersFrom: text,
      evaluates: text,
      injects: text,
    });
    return v.object({
      references: v.array(v.object({ kind: v.picklist(WRITTEN_REFERENCES), name: text, role })),
      global: flag,
      checked: flag,
      decorated: flag,
      names: v.optional(names),
      tokens: v.optional(text),
      syntaxErrors: v.array(diagnosticSchema()),
    });
  },
  place: (file) => file,
  key: ({ hash, format }) => ({ source: hash, format }),
  accepts: ({ references }, { directory }, { guard }) =>
    references.every(({ name }) => guard.mayFollow(name, directory)),
  compute: async (files, { backend }) =>
    untracked(await (await backend()).outline(files.map(({ path }) => path))),
};
