/** @jest-config-loader esbuild-register */
import type { Config } from 'jest';

const LIBRARY = '<rootDir>/projects/angular-build-cache';

const shared: Config = {
  roots: ['<rootDir>/projects'],
  moduleNameMapper: {
    '^angular-build-cache$': `${LIBRARY}/src/public-api.ts`,
    '^angular-build-cache/(.*)$': `${LIBRARY}/$1/src/public-api.ts`,
  },
};

/** Services and components, in Angular's TestBed. */
const angular: Config = {
  ...shared,
  displayName: 'angular',
  preset: 'jest-preset-angular',
  testMatch: [`${LIBRARY}/src/**/*.spec.ts`, '<rootDir>/projects/playground/**/*.spec.ts'],
  setupFilesAfterEnv: ['<rootDir>/tools/jest/setup-angular.ts'],
};

const SLOW_SUITES = [
  `${LIBRARY}/ngtsc/src/more-stories.spec.ts`,
  `${LIBRARY}/node/src/remote/many-writers.spec.ts`,
  `${LIBRARY}/node/src/store/disk-store-processes.spec.ts`,
  `${LIBRARY}/ngtsc/src/random-edits.spec.ts`,
  `${LIBRARY}/testing/mutation/oracle.spec.ts`,
];

/** Everything that runs the real compiler, which is published as ES modules only. */
const node: Config = {
  ...shared,
  displayName: 'node',
  testMatch: [`${LIBRARY}/**/*.spec.ts`],
  testPathIgnorePatterns: [`${LIBRARY}/src/`, ...SLOW_SUITES],
  transform: { '\\.(ts|m?js)$': '<rootDir>/tools/jest/to-commonjs.cjs' },
  transformIgnorePatterns: ['node_modules/(?!@angular/|@noble/|.*\\.mjs$)'],
  setupFilesAfterEnv: ['<rootDir>/tools/jest/setup-node.ts'],
};

/** Browsers, servers and installs, against the built package. */
const e2e: Config = {
  ...node,
  displayName: 'e2e',
  testMatch: ['<rootDir>/projects/e2e/**/*.e2e.ts'],
};

/** What would take `npm test` past five minutes on two cores. */
const slow: Config = {
  ...node,
  displayName: 'slow',
  testMatch: SLOW_SUITES,
  testPathIgnorePatterns: [],
};

export default {
  projects: process.env['E2E'] ? [e2e] : process.env['SLOW'] ? [slow] : [angular, node],
  // The tests of the command run the built package.
  globalSetup: '<rootDir>/tools/jest/build-first.cjs',
  maxWorkers: '100%',
  // Each of the concurrent tests runs the Angular CLI, which keeps more than one core busy.
  maxConcurrency: 2,
  workerIdleMemoryLimit: '2GB',
  // A worker that has held many compilers takes a while to free its heap.
  workerGracefulExitTimeout: 10_000,
} satisfies Config;
