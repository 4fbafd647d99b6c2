import * as v from 'valibot';
import { PROBE_KINDS } from '../files/probes';
import { type Answers, type Basis, type BuildRecord, type RecordKind, STAGES } from './records';

/** Records by subject, the most recently used first. */
export type Pack = [subject: string, records: BuildRecord[]][];

/** Made on demand, so that a bundler can drop this file and its dependency. */
export function packSchema(): v.GenericSchema<unknown, Pack> {
  const text = v.string();
  const texts = v.array(text);
  const pairs = v.array(v.strictTuple([text, text]));
  const probes = v.array(v.strictTuple([v.picklist(PROBE_KINDS), text, text]));
  const diagnostic = {
    path: v.optional(text),
    line: v.optional(v.number()),
    column: v.optional(v.number()),
    code: text,
    severity: v.picklist(['error', 'warning']),
    message: text,
    formatted: text,
  };
  const answers: { [Kind in RecordKind]: v.GenericSchema<unknown, Answers[Kind]> } = {
    resolution: v.object({
      probes,
      targets: v.array(
        v.object({
          path: text,
          external: v.boolean(),
          followLinks: v.boolean(),
          packageId: v.optional(text),
        }),
      ),
      note: text,
    }),
    outline: v.object({
      surface: text,
      references: v.array(
        v.object({
          kind: v.picklist(['import', 'path', 'types']),
          name: text,
          role: v.picklist(['eager', 'lazy', 'augments']),
        }),
      ),
      global: v.boolean(),
      checked: v.boolean(),
      syntaxErrors: v.array(v.object(diagnostic)),
    }),
    program: v.object({ sourceRoot: v.optional(text), checksStandardLibrary: v.boolean() }),
    analysis: v.object({ probes, resources: text, declares: texts, offers: text }),
    usage: text,
    check: v.object({
      probes,
      diagnostics: v.array(v.object({ ...diagnostic, stage: v.picklist(STAGES) })),
      facts: text,
    }),
    output: v.object({ files: pairs, basis: text }),
    options: text,
  };
  const records = new Map(
    Object.entries(answers).map(([kind, answer]): [unknown, v.GenericSchema] => [
      kind,
      v.object({ kind: v.literal(kind), id: text, needs: text, answer }),
    ]),
  );
  // Not `v.variant`, which tries the kinds in turn: a restart reads thousands of records.
  const record = v.lazy(
    (input) => records.get((input as BuildRecord | null)?.kind) ?? v.never(),
  ) as v.GenericSchema<unknown, BuildRecord>;
  return v.array(v.strictTuple([text, v.array(record)]));
}

/** The basis of an output record, or `undefined` if it has another shape. */
export function parseBasis(json: string): Basis | undefined {
  const text = v.string();
  const texts = v.array(text);
  const pairs = v.array(v.strictTuple([text, text]));
  const use = v.object({
    name: text,
    file: text,
    matches: text,
    inputs: texts,
    outputs: texts,
    exportAs: texts,
    importedAs: text,
  });
  const facts = v.object({
    uses: v.array(use),
    remoteScoping: text,
    scope: text,
    metadata: text,
    javascript: text,
    declarations: text,
  });
  const basis = v.object({ inputs: pairs, facts, surfaces: pairs });
  const parsed = v.safeParse(v.pipe(text, v.parseJson(), basis), json);
  return parsed.success ? parsed.output : undefined;
}
