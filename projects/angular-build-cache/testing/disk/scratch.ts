import { mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

const made: string[] = [];
afterAll(() => made.forEach((path) => rmSync(path, { recursive: true, force: true })));

/** An empty folder, removed after the file's tests. */
export function scratchFolder(): string {
  return made[made.push(realpathSync(mkdtempSync(join(tmpdir(), 'build-cache-')))) - 1];
}

/** An empty project folder from which the workspace's packages resolve. */
export function scratchProject(under = ''): string {
  const top = join(scratchFolder(), under);
  mkdirSync(join(top, 'app'), { recursive: true });
  symlinkSync(resolve('node_modules'), join(top, 'node_modules'), 'junction');
  return join(top, 'app');
}

/** The same, with the given files. */
export function scratchProjectWith(files: Record<string, string | Uint8Array>): string {
  const root = scratchProject();
  writeFiles(root, files);
  return root;
}

export function writeFiles(root: string, files: Record<string, string | Uint8Array>): void {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), content);
  }
}

/** Lets the clock move on: work that begins just after a file was written gets no record. */
export const settle = (): Promise<void> => sleep(30);
