import type { Keyring, RecordUse, Store } from 'angular-build-cache/internal';
import { randomUUID } from 'node:crypto';
import { mkdir, readdir, readFile, rename, rm, stat, utimes, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { BuildLog } from './build-log';

const DEFAULT_MAX_BYTES = 536_870_912;
/** Of the folder's limit. */
const LOG_SHARE = 1 / 16;

/** The store touches no file of another name, as the folder may be shared with anything. */
const OWN_FILE = /^([0-9a-f]{32})\.pack(\.[0-9a-f-]{36}\.tmp)?$/;
/** A temporary file this old belongs to a build that was killed. */
const ABANDONED_MILLISECONDS = 600_000;

export interface StoredFile {
  readonly path: string;
  /** `undefined` for a file that is, or was, being written. */
  readonly key: string | undefined;
  readonly bytes: number;
  readonly usedAt: number;
}

/** A file per key, replaced by renaming, so there are no locks to leave behind. */
export class DiskStore implements Store {
  readonly name: string;
  readonly isLocal = true;
  readonly writable = true;
  readonly log: BuildLog;
  /** Where its files may have been before. */
  readonly formerDirectories: readonly string[] = [];

  constructor(
    readonly directory: string,
    private readonly maxBytes = DEFAULT_MAX_BYTES,
    readonly keyring?: Keyring,
  ) {
    this.name = `the cache folder ${directory}`;
    this.log = new BuildLog(directory, maxBytes * LOG_SHARE);
  }

  async read(keys: readonly string[]): Promise<Map<string, Uint8Array>> {
    const found = new Map<string, Uint8Array>();
    const now = new Date();
    await Promise.all(
      keys.map(async (key) => {
        const bytes = await readFile(this.pathOf(key)).catch(ifUnusableFile);
        if (!bytes) return;
        found.set(key, bytes);
        // The time is the order of eviction. A read-only folder is still worth reading.
        await utimes(this.pathOf(key), now, now).catch(() => undefined);
      }),
    );
    return found;
  }

  async write(entries: ReadonlyMap<string, Uint8Array>): Promise<void> {
    await this.makeDirectory();
    for (const [key, bytes] of entries) await replaceFile(this.pathOf(key), bytes);
    await this.evict();
  }

  noteUse(use: RecordUse): void {
    this.log.addUse(use);
  }

  async has(key: string): Promise<boolean> {
    return !!(await stat(this.pathOf(key)).catch(() => undefined))?.isFile();
  }

  /** What cannot be removed is evicted in time. */
  async remove(keys: readonly string[]): Promise<void> {
    await Promise.allSettled(keys.map((key) => rm(this.pathOf(key), { force: true })));
  }

  /** The store's own files, the most recently used first. */
  async list(): Promise<StoredFile[]> {
    const names = await readdir(this.directory).catch(ifNoFolder);
    const files = await Promise.all(
      names.map(async (name): Promise<StoredFile[]> => {
        const [own, key, temporary] = OWN_FILE.exec(name) ?? [];
        const path = join(this.directory, name);
        const stats = own ? await stat(path).catch(ifUnusableFile) : undefined;
        if (!stats?.isFile()) return [];
        return [
          { path, key: temporary ? undefined : key, bytes: stats.size, usedAt: stats.mtimeMs },
        ];
      }),
    );
    return files.flat().sort((a, b) => b.usedAt - a.usedAt);
  }

  protected async makeDirectory(): Promise<void> {
    await mkdir(this.directory, { recursive: true });
  }

  private async evict(): Promise<void> {
    const room = this.maxBytes - (this.log.isKept ? this.log.maxBytes : 0);
    let total = 0;
    for (const { path, key, bytes, usedAt } of await this.list()) {
      // A file that can never fit must not push out those that do.
      const goes = key
        ? bytes > room || (total += bytes) > room
        : Date.now() - usedAt > ABANDONED_MILLISECONDS;
      if (goes) await rm(path, { force: true });
    }
  }

  private pathOf(key: string): string {
    return join(this.directory, `${key}.pack`);
  }
}

async function replaceFile(path: string, bytes: Uint8Array): Promise<void> {
  const temporary = `${path}.${randomUUID()}.tmp`;
  try {
    await writeFile(temporary, bytes);
    await rename(temporary, path);
  } catch (error) {
    await rm(temporary, { force: true });
    throw error;
  }
}

/** One file that is absent, another user's or no file at all is a miss, not the end of the store. */
function ifUnusableFile(error: NodeJS.ErrnoException): undefined {
  if (['ENOENT', 'EACCES', 'EISDIR', 'ELOOP'].includes(error.code ?? '')) return undefined;
  throw error;
}

function ifNoFolder(error: NodeJS.ErrnoException): string[] {
  if (error.code === 'ENOENT') return [];
  throw error;
}
