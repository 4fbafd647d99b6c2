const LIBRARY = 'projects/angular-build-cache';

/** The folders of each entry point, the lowest first. docs/architecture.md says what each is for. */
const LAYERS = {
  internal:
    'files signing store remote engine backend sass program signatures analysis check emit targets migrations build',
  ngtsc: 'internals outline targets slice',
  node: 'files store remote settings compiler project assets command ng',
};

const layerRules = Object.entries(LAYERS).flatMap(([entryPoint, list]) =>
  list.split(' ').map((folder, index, all) => ({
    name: `layers-of-${entryPoint}`,
    comment: 'A folder may import only from those before it in LAYERS.',
    severity: 'error',
    from: { path: `^${LIBRARY}/${entryPoint}/src/${folder}/`, pathNot: '\\.spec\\.ts$' },
    to: { path: `^${LIBRARY}/${entryPoint}/src/(?!(${all.slice(0, index + 1).join('|')})/)[^/]+/` },
  })),
);

export default {
  forbidden: [
    {
      name: 'no-circle',
      comment: 'Files must not import each other in a circle, not even by their types.',
      severity: 'error',
      from: {},
      to: { circular: true },
    },
    ...layerRules,
  ],
  options: {
    includeOnly: '^(projects|tools)/',
    tsConfig: { fileName: 'tsconfig.json' },
    tsPreCompilationDeps: true,
  },
};
