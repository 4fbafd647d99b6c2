import * as v from 'valibot';
import type { EsbuildMessage } from '../cli';
import { PROBE_KINDS } from '../files/probes';
import {
  type Answers,
  type Basis,
  type BuildRecord,
  type CheckBasis,
  LINK_ROLES,
  type RecordKind,
  STAGES,
  WRITTEN_REFERENCES,
} from './records';

/** Records by subject, the most recently used first. */
export type Pack = [subject: string, records: BuildRecord[]][];

/** Made on demand, so that a bundler can drop this file and its dependency. */
export function packSchema(): v.GenericSchema<unknown, Pack> {
  const text = v.string();
  const texts = v.array(text);
  const flag = v.boolean();
  const pair = v.strictTuple([text, text]);
  const pairs = v.array(pair);
  const ties = v.array(v.strictTuple([v.picklist(['program', 'exports', 'module']), text, text]));
  const probes = v.array(v.strictTuple([v.picklist(PROBE_KINDS), text, text]));
  const diagnostic = {
    path: v.optional(text),
    line: v.optional(v.number()),
    column: v.optional(v.number()),
    code: text,
    severity: v.picklist(['error', 'warning']),
    message: text,
    formatted: text,
    forCli: v.optional(text),
  };
  const diagnostics = v.array(v.object(diagnostic));
  const answers: { [Kind in RecordKind]: v.GenericSchema<unknown, Answers[Kind]> } = {
    resolution: v.object({
      probes,
      targets: v.array(
        v.object({
          path: text,
          external: flag,
          followLinks: flag,
          packageId: v.optional(text),
        }),
      ),
      note: text,
    }),
    outline: v.object({
      references: v.array(
        v.object({
          kind: v.picklist(WRITTEN_REFERENCES),
          name: text,
          role: v.picklist(['eager', 'other', 'augments']),
        }),
      ),
      global: flag,
      checked: flag,
      decorated: flag,
      names: v.optional(
        v.object({
          declarations: v.array(
            v.object({
              name: text,
              type: pair,
              value: pair,
              outward: text,
              isClass: flag,
              inferred: flag,
            }),
          ),
          exports: v.array(v.strictTuple([text, text, flag])),
          stars: v.array(v.strictTuple([v.number(), flag])),
          globals: v.optional(pair),
          uses: text,
          infersFrom: text,
          evaluates: text,
          injects: text,
        }),
      ),
      syntaxErrors: diagnostics,
    }),
    program: v.object({ sourceRoot: v.optional(text), checksStandardLibrary: flag }),
    analysis: v.object({
      probes,
      resources: text,
      sheets: texts,
      inlineStyles: texts,
      bundled: v.optional(
        v.array(
          v.object({
            className: text,
            sheet: v.optional(text),
            text: v.optional(text),
            template: v.optional(text),
            order: v.optional(v.number()),
          }),
        ),
      ),
      classes: v.array(
        v.object({
          name: text,
          kind: v.picklist(['component', 'directive', 'module', 'other']),
          face: text,
          api: text,
          bindsHidden: flag,
          listens: flag,
          needsModule: v.optional(flag),
          links: v.array(
            v.object({
              role: v.picklist(LINK_ROLES),
              to: pair,
              owner: v.optional(pair),
              isLibraryModule: v.optional(flag),
            }),
          ),
          template: v.optional(v.object({ slots: texts, preserveWhitespaces: flag })),
        }),
      ),
      ties,
    }),
    inference: v.array(
      v.object({ name: text, fingerprint: text, mentions: pairs, outward: pairs }),
    ),
    libraries: v.array(
      v.object({ at: pair, owner: v.optional(pair), exports: text, through: texts }),
    ),
    usage: v.object({
      uses: pairs,
      readsByKey: flag,
      imports: v.array(v.object({ files: texts, avoidsCycles: flag })),
      scope: text,
      ties,
    }),
    check: v.object({
      probes,
      diagnostics: v.array(v.object({ ...diagnostic, stage: v.picklist(STAGES) })),
      facts: text,
      orderMatters: flag,
      masks: v.picklist(['no', 'yes', 'expectedly']),
      unknownNames: v.number(),
      workers: v.optional(texts),
      ties,
      basis: text,
    }),
    ordered: diagnostics,
    style: v.object({ probes, css: text, errors: diagnostics }),
    output: v.object({ files: pairs, basis: text }),
    memo: v.object({ probes, text }),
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
  const bundles = v.optional(pairs);
  return parseJson(v.object({ inputs: pairs, facts, sources: pairs, bundles }), json);
}

/** The basis of a check record, or `undefined` if it has another shape. */
export function parseCheckBasis(json: string): CheckBasis | undefined {
  const pairs = v.array(v.strictTuple([v.string(), v.string()]));
  return parseJson(v.object({ inputs: pairs, declares: pairs, sees: pairs }), json);
}

/** The Angular CLI's message in a record, or `undefined` if it has another shape. */
export function parseCliMessage(json: string): EsbuildMessage | undefined {
  const note = { text: v.string(), location: v.nullish(v.looseObject({ file: v.string() })) };
  return parseJson(v.object({ ...note, notes: v.optional(v.array(v.object(note))) }), json);
}

function parseJson<T>(schema: v.GenericSchema<unknown, T>, json: string): T | undefined {
  const parsed = v.safeParse(v.pipe(v.string(), v.parseJson(), schema), json);
  return parsed.success ? parsed.output : undefined;
}
