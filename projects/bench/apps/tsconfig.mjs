// The options of every app, for the library and for its peers.
export const TSCONFIG = {
  compilerOptions: {
    strict: true,
    target: 'ES2022',
    module: 'preserve',
    experimentalDecorators: true,
    importHelpers: true,
    isolatedModules: true,
    skipLibCheck: true,
    types: [],
    rootDir: '.',
    outDir: 'out',
  },
  angularCompilerOptions: { strictTemplates: true },
};
