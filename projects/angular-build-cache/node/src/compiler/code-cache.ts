import { lstatSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire, Module } from 'node:module';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { cachedDataVersionTag } from 'node:v8';
import { Script } from 'node:vm';
import { hashOf } from '../codec';

const HASH_LENGTH = hashOf('').length;
const COMMON_JS = ['exports', 'require', 'module', '__filename', '__dirname'];

/** As Node's own compile cache, it is among the temporary files, and its variable turns it off. */
export function codeCacheOf(env: NodeJS.ProcessEnv): CodeCache | undefined {
  if (env['NODE_DISABLE_COMPILE_CACHE']) return undefined;
  return new CodeCache(join(tmpdir(), `angular-build-cache-code-${process.getuid?.() ?? 'user'}`));
}

/**
 * Keeps V8's bytecode for large scripts. Node's compile cache takes it before a script has run, when
 * V8 has compiled next to none of its functions; this one takes it after a build. Whoever can write
 * bytecode can run it, so it is never in a store, which others may share.
 */
export class CodeCache {
  /** Those that V8 had to compile, by the files for their bytecode. */
  private readonly misses = new Map<string, Script>();

  constructor(private readonly folder: string) {}

  /** Gives what `new Function` does. `filename` is for stack traces. */
  readonly compileFunction = (
    parameters: readonly string[],
    body: string,
    filename: string,
  ): ((...given: unknown[]) => unknown) => {
    const source = `(function (${parameters.join()}) {${body}\n})`;
    // Of a source, V8 compares only the length.
    const key = [cachedDataVersionTag(), process.version, process.arch, hashOf(source)];
    const path = join(this.folder, hashOf(key.join()));
    const cachedData = this.read(path);
    const script = new Script(source, { filename, cachedData });
    if (!cachedData || script.cachedDataRejected) this.misses.set(path, script);
    return script.runInThisContext() as (...given: unknown[]) => unknown;
  };

  /** Loads a CommonJS file that has no `import()`, so that `require` finds it loaded. */
  preload(filename: string): void {
    const require = createRequire(filename);
    if (require.cache[filename]) return;
    const module = Object.assign(new Module(filename), { filename, loaded: true });
    const run = this.compileFunction(COMMON_JS, readFileSync(filename, 'utf8'), filename);
    run.call(module.exports, module.exports, require, module, filename, dirname(filename));
    require.cache[filename] = module;
  }

  /** Comes when the functions that builds need have run. */
  save(): void {
    try {
      if (this.misses.size === 0) return;
      mkdirSync(this.folder, { recursive: true, mode: 0o700 });
      if (!this.isPrivate()) return;
      for (const [path, script] of this.misses) {
        const data = script.createCachedData();
        writeFileSync(path, Buffer.concat([Buffer.from(hashOf(data)), data]));
      }
    } catch {
      // The next process compiles the scripts again.
    } finally {
      this.misses.clear();
    }
  }

  /** V8 would run damaged bytecode, such as a half-written file has. So each starts with a hash. */
  private read(path: string): Buffer | undefined {
    try {
      if (!this.isPrivate()) return undefined;
      const bytes = readFileSync(path);
      const data = bytes.subarray(HASH_LENGTH);
      return bytes.toString('latin1', 0, HASH_LENGTH) === hashOf(data) ? data : undefined;
    } catch {
      return undefined;
    }
  }

  /** On Windows, each user has a temporary folder of their own. */
  private isPrivate(): boolean {
    const stats = lstatSync(this.folder);
    const isOwn = !process.getuid || (stats.uid === process.getuid() && !(stats.mode & 0o077));
    return stats.isDirectory() && isOwn;
  }
}
