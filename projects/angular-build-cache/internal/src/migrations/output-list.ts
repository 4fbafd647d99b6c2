import type { GenericSchema } from 'valibot';
import type { Hash } from '../codec';
import type { PackStore } from '../store/pack-store';

/**
 * The list of the files that the command wrote for a project, which formats 1 and 2 kept as a value
 * of its own. `names` are those that the project may have had.
 */
export async function readFormerOutputList<List>(
  store: PackStore,
  names: readonly string[],
  schema: GenericSchema<unknown, List>,
  hash: Hash,
): Promise<List | undefined> {
  const keys = names.map((name) => hash(`note outputs ${name}`));
  return (await store.readFormer(keys, schema, () => undefined))[0];
}
