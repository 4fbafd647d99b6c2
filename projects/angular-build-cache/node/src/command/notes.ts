import { seal, type Store, unseal } from 'angular-build-cache/internal';
import type * as v from 'valibot';
import { nodeCodec } from '../store/codec';

/** The cache folder, or a view of it. */
export type NoteStore = Pick<Store, 'read' | 'write' | 'keyring'>;

/** A view for the notes that owe nothing to records, and so hold whatever a build's keys are. */
export const forAnyKeys = (store: NoteStore): NoteStore => ({
  read: (keys) => store.read(keys),
  write: (entries) => store.write(entries),
});

/**
 * Something that the command remembers about a project on this machine. It lies in the cache folder
 * and never travels. Losing it costs time at most, so failures are left to the records to report.
 */
export class Note<T> {
  private readonly key: string;

  constructor(
    private readonly store: NoteStore,
    name: string,
    private readonly schema: v.GenericSchema<unknown, T>,
  ) {
    // What a build noted may rest on records that one with other keys must not take.
    const owner = store.keyring?.fingerprint(nodeCodec.hash) ?? '';
    this.key = nodeCodec.hash(`${owner}note ${name}`);
  }

  async read(): Promise<T | undefined> {
    const bytes = (await this.store.read([this.key]).catch(() => undefined))?.get(this.key);
    return bytes && unseal(nodeCodec, this.key, bytes, this.schema);
  }

  async write(value: T): Promise<void> {
    const bytes = await seal(nodeCodec, this.key, value);
    await this.store.write(new Map([[this.key, bytes]])).catch(() => undefined);
  }
}
