import { seal, type Store, unseal } from 'angular-build-cache/internal';
import type * as v from 'valibot';
import { nodeCodec } from '../codec';

/** The cache folder, or a view of it. */
export type NoteStore = Pick<Store, 'read' | 'write'>;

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
    this.key = nodeCodec.hash(`note ${name}`);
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
