import type { Keyring } from 'angular-build-cache/internal';
import { copyFile, mkdir, rename, rm, rmdir, writeFile } from 'node:fs/promises';
import { basename, join, resolve } from 'pathe';
import { statOf } from '../files/node-disk';
import { DiskStore, type StoredFile } from './disk-store';

/** Not in `.angular/cache`, where the Angular CLI deletes each folder that is not its own. */
export const DEFAULT_FOLDER = '.angular/angular-build-cache';
const FORMER_FOLDER = '.angular/cache/angular-build-cache';

/** The store in a workspace's own folder. It keeps that out of git, and takes the former one over. */
export class DefaultStore extends DiskStore {
  override readonly formerDirectories: readonly string[];
  private takingOver: Promise<unknown> | undefined;

  constructor(workspace: string, maxBytes?: number, keyring?: Keyring) {
    super(join(workspace, DEFAULT_FOLDER), maxBytes, keyring);
    this.formerDirectories = [...new Set([resolve(FORMER_FOLDER), join(workspace, FORMER_FOLDER)])];
  }

  override async read(keys: readonly string[]): Promise<Map<string, Uint8Array>> {
    await this.takeOver();
    return super.read(keys);
  }

  override async list(): Promise<StoredFile[]> {
    await this.takeOver();
    return super.list();
  }

  /** For each write, as the folder may be deleted under a running server. */
  protected override async makeDirectory(): Promise<void> {
    await mkdir(this.directory, { recursive: true });
    // If it is not there already, the write that follows says what is wrong with the folder.
    await writeFile(join(this.directory, '.gitignore'), '*\n', { flag: 'wx' }).catch(
      () => undefined,
    );
  }

  /** What cannot be moved stays where it is, and costs a compile. */
  private takeOver(): Promise<unknown> {
    const moveAll = async (former: string): Promise<void> => {
      const files = await new DiskStore(former).list();
      if (files.length > 0) await this.makeDirectory();
      await Promise.allSettled(
        files.map(({ path }) => move(path, join(this.directory, basename(path)))),
      );
      await rmdir(former);
    };
    return (this.takingOver ??= Promise.allSettled(this.formerDirectories.map(moveAll)));
  }
}

async function move(from: string, to: string): Promise<void> {
  // Either folder may be a mount of its own, between which nothing can be renamed.
  if (!statOf(to)) await rename(from, to).catch(() => copyFile(from, to));
  await rm(from, { force: true });
}
