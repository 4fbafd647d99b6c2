import { isInside, locate, messageOf, type Tsconfig } from 'angular-build-cache/internal';
import { mkdirSync, readFileSync, rmdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'pathe';
import * as v from 'valibot';
import { hashOf } from '../codec';
import type { DiskStore } from '../disk-store';
import { statOf } from '../node-disk';
import { Note } from './notes';

/** Brings the files on disk in line with a build's outputs, and touches no others. */
export class OutputWriter {
  /** What it last wrote: the path from the root, and the hash of the text. */
  private readonly note: Note<[string, string][]>;
  private written: [string, string][] | undefined;

  constructor(
    private readonly root: string,
    store: DiskStore,
    name: string,
  ) {
    const schema = v.array(v.strictTuple([v.string(), v.string()]));
    this.note = new Note(store, `outputs ${name}`, schema);
  }

  async write(outputs: Record<string, string>, tsconfig: Tsconfig): Promise<void> {
    const { outDir, declarationDir, noEmit } = tsconfig.compilerOptions as Record<string, string>;
    if (noEmit) return;
    const before = this.written ?? (await this.note.read()) ?? [];
    const areas = [outDir ?? '.', declarationDir ?? []].flat().map((it) => resolve(this.root, it));
    // First, as a new output may take the place of an old one under another case or as a folder.
    for (const [path, hash] of before) {
      if (!Object.hasOwn(outputs, path)) this.remove(join(this.root, path), hash, areas);
    }
    this.written = Object.entries(outputs).map(([path, text]) => {
      const bytes = Buffer.from(text);
      writeIfChanged(locate(this.root, path), bytes);
      return [path, hashOf(bytes)];
    });
    if (JSON.stringify(this.written) !== JSON.stringify(before))
      await this.note.write(this.written);
  }

  private remove(path: string, hash: string, areas: string[]): void {
    const area = areas.find((directory) => isInside(directory, path));
    const bytes = area && contentOf(path);
    if (!bytes) return;
    // Among the sources, a file with other text is no longer the one that was written.
    if (isInside(area, this.root) && hashOf(bytes) !== hash) return;
    rmSync(path);
    try {
      for (let above = dirname(path); above !== area; above = dirname(above)) rmdirSync(above);
    } catch {
      // The first folder that still has files ends the climb.
    }
  }
}

const contentOf = (path: string): Buffer | undefined =>
  statOf(path)?.isFile() ? readFileSync(path) : undefined;

/** An unchanged file keeps its time, so that tools which watch it stay quiet. */
function writeIfChanged(path: string, bytes: Buffer): void {
  try {
    if (contentOf(path)?.equals(bytes)) return;
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, bytes);
  } catch (cause) {
    throw new Error(`angular-build-cache: cannot write ${path}: ${messageOf(cause)}`, { cause });
  }
}
