import * as v from 'valibot';
import type { Hash } from '../codec';
import type { PackStore } from './pack-store';
import { packKey, packOf } from './record-book';

// The migration from format 1. Its outputs are taken over once a new check has confirmed their
// facts. Its other records are not read: they were made by rules that missed some dependencies.

export interface FormerOutput {
  /** Fingerprints of the module's own text and of its facts. */
  readonly text: string;
  readonly facts: string;
  readonly sourceRoot: string;
  readonly files: [string, string][];
}

const TEXT_LENGTH = 32;

/** The outputs that the stores have for the subjects, under a namespace of format 1. */
export async function readFormerOutputs(
  subjects: readonly string[],
  from: { stores: readonly PackStore[]; namespace: string; hash: Hash },
  warn: (message: string) => void,
): Promise<Map<string, FormerOutput[]>> {
  const text = v.string();
  const files = v.array(v.strictTuple([text, text]));
  const output = v.object({ kind: v.literal('output'), needs: text, answer: v.object({ files }) });
  const schema = v.array(v.strictTuple([text, v.array(v.unknown())]));

  const found = new Map<string, FormerOutput[]>();
  for (const store of from.stores) {
    const wanted = new Set(subjects.filter((subject) => !found.has(subject)));
    if (wanted.size === 0) break;
    const keys = [...new Set([...wanted].map(packOf))].map((pack) =>
      packKey(from.hash, from.namespace, pack),
    );
    for (const [subject, records] of (await store.readFormer(keys, schema, warn)).flat()) {
      if (!wanted.has(subject)) continue;
      const outputs = records
        .filter((record) => v.is(output, record))
        // That release could record no files for a module that has some.
        .filter(({ answer }) => answer.files.length > 0)
        .map(({ needs, answer }) => {
          const [inputs, facts, sourceRoot] = needs.split('\n');
          return { text: inputs.slice(0, TEXT_LENGTH), facts, sourceRoot, files: answer.files };
        });
      if (outputs.length > 0) found.set(subject, outputs);
    }
  }
  return found;
}
