// Turns TypeScript and ES modules into CommonJS for jest. Unlike the preset's transformer it keeps
// import.meta.url working, which Angular's compiler needs.
const { transformSync } = require('esbuild');
const { pathToFileURL } = require('node:url');

module.exports = {
  process(source, path) {
    const { code, map } = transformSync(source, {
      loader: path.endsWith('.ts') ? 'ts' : 'js',
      format: 'cjs',
      target: 'node20',
      supported: { 'dynamic-import': false },
      define: { 'import.meta.url': JSON.stringify(pathToFileURL(path).href) },
      tsconfigRaw: { compilerOptions: { experimentalDecorators: true } },
      sourcefile: path,
      sourcemap: !path.includes('node_modules') && 'both',
    });
    return { code, map: map || undefined };
  },
};
