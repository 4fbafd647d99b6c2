// Turns TypeScript and ES modules into CommonJS for jest. Unlike the preset's transformer it keeps
// import.meta.url working, which Angular's compiler needs.
const esbuild = require('esbuild');
const url = require('node:url');

module.exports = {
  /** @type {(source: string, path: string) => { code: string, map?: string }} */
  process(source, path) {
    const { code, map } = esbuild.transformSync(source, {
      loader: path.endsWith('.ts') ? 'ts' : 'js',
      format: 'cjs',
      target: 'node20',
      supported: { 'dynamic-import': false },
      define: { 'import.meta.url': JSON.stringify(url.pathToFileURL(path).href) },
      tsconfigRaw: { compilerOptions: { experimentalDecorators: true } },
      sourcefile: path,
      sourcemap: !path.includes('node_modules') && 'both',
    });
    return { code, map: map || undefined };
  },
};
