import fs from 'node:fs';
import nodeModule from 'node:module';
import { pathToFileURL } from 'node:url';
import type { CodeCache } from './code-cache';
import { loadTypeScript, supportedVersionOf } from './peers';

/** Node has this from 22.15 on. */
type RegisterHooks = (hooks: {
  load(url: string, context: object, next: (url: string, context: object) => object): object;
}) => { deregister(): void };

/**
 * Comes before the compilers are loaded, and halves that time. It changes what the thread gets for
 * `typescript`, so it is for the command alone.
 *
 * Angular's compiler imports TypeScript, which is CommonJS. To learn its format and its exports, Node
 * would go through its 9 MB twice more. So that import is answered with what `require` gives.
 */
export async function preloadTypeScript(codeCache: CodeCache | undefined): Promise<void> {
  supportedVersionOf('typescript');
  const path = nodeModule.createRequire(import.meta.url).resolve('typescript');
  codeCache?.preload(path);
  const names = Object.keys(loadTypeScript()).filter((name) => name !== 'default');
  const source = [
    `import { createRequire } from 'node:module';`,
    `const ts = createRequire(import.meta.url)(${JSON.stringify(path)});`,
    `export default ts;`,
    ...names.map((name, index) => `const _${index} = ts.${name}; export { _${index} as ${name} };`),
  ].join('\n');
  const url = pathToFileURL(path).href;
  const undo = replaceSource(url, source);
  await import(url).finally(undo);
}

/** Where it has no effect, the import is only slower. */
function replaceSource(target: string, source: string): () => void {
  const { registerHooks } = nodeModule as { registerHooks?: RegisterHooks };
  if (registerHooks) {
    const hooks = registerHooks({
      load: (url, context, next) =>
        url === target ? { format: 'module', source, shortCircuit: true } : next(url, context),
    });
    return () => hooks.deregister();
  }
  // The hooks of older versions need a thread, whose start costs half of what they save. Their loader
  // reads by this function, and warns of a module without a `type` unless it is in a package.
  const { promises } = fs;
  const { readFile } = promises;
  const read = (...given: Parameters<typeof readFile>): Promise<string | Buffer> =>
    String(given[0]) === target ? Promise.resolve(source) : readFile(...given);
  if (target.includes('/node_modules/')) Object.assign(promises, { readFile: read });
  return () => Object.assign(promises, { readFile });
}
