import nodeModule from 'node:module';
import { pathToFileURL } from 'node:url';
import type { CodeCache } from './code-cache';
import { loadTypeScript, supportedVersionOf } from './peers';

/**
 * Comes before the compilers are loaded, and makes that quicker. It lasts as long as the process, so
 * it is for the command alone.
 */
export function preloadTypeScript(codeCache: CodeCache | undefined): void {
  supportedVersionOf('typescript');
  const path = nodeModule.createRequire(import.meta.url).resolve('typescript');
  codeCache?.preload(path);
  importByRequire(path);
}

/**
 * Angular's compiler imports TypeScript, which is CommonJS. To learn its format and its exports,
 * Node goes through its 9 MB twice more, which takes half the time of loading both compilers. This
 * answers that import with what `require` gives.
 */
function importByRequire(path: string): void {
  // The versions of Node that have `registerHooks` are phasing out `register`.
  if ('registerHooks' in nodeModule) return;
  const names = Object.keys(loadTypeScript()).filter((name) => name !== 'default');
  const source = [
    `import { createRequire } from 'node:module';`,
    `const ts = createRequire(import.meta.url)(${JSON.stringify(path)});`,
    `export default ts;`,
    ...names.map((name, index) => `const _${index} = ts.${name}; export { _${index} as ${name} };`),
  ].join('\n');
  const hooks = `
    let typescript;
    export const initialize = (data) => void (typescript = data);
    export const load = (url, context, next) =>
      url === typescript.url
        ? { format: 'module', source: typescript.source, shortCircuit: true }
        : next(url, context);`;
  try {
    nodeModule.register(`data:text/javascript,${encodeURIComponent(hooks)}`, {
      data: { url: pathToFileURL(path).href, source },
    });
  } catch {
    // Where threads are forbidden, the plain import is only slower.
  }
}
