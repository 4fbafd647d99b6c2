import js from '@eslint/js';
import angular from 'angular-eslint';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

const LIBRARY = 'projects/angular-build-cache';
const TESTS = ['**/*.spec.ts', '**/*.e2e.ts', '**/testing/**', 'projects/e2e/**'];

/** What only some entry points may import at run time. */
const GUARDED = {
  compiler: [
    '^(typescript|@angular/compiler(-cli)?)(/|$)',
    'Only the ngtsc entry point imports the compiler.',
  ],
  ngtsc: ['^angular-build-cache/ngtsc', 'Load the compiler with import(), on the first miss.'],
  node: ['^(node:|angular-build-cache/node)', 'Node belongs to the node entry point.'],
  browser: ['^(idb$|angular-build-cache/browser)', 'This belongs to the browser entry point.'],
  angular: ['^(@angular/core|rxjs|angular-build-cache$)', 'This code is plain TypeScript.'],
  internal: ['^angular-build-cache/(internal|worker)', 'Use public imports only.'],
  reachingIn: [
    '^\\..*/(src|internal|ngtsc|node|browser|worker)/',
    'Import another entry point by its name.',
  ],
};

function boundary(files, ...barred) {
  const patterns = [...barred, 'reachingIn'].map((name) => ({
    regex: GUARDED[name][0],
    message: GUARDED[name][1],
    allowTypeImports: name === 'ngtsc' || (name === 'compiler' && files.endsWith('/node')),
  }));
  return {
    files: [`${files}/**/*.ts`],
    ignores: TESTS,
    rules: { '@typescript-eslint/no-restricted-imports': ['error', { patterns }] },
  };
}

export default defineConfig(
  { ignores: ['dist', 'out-tsc', 'tmp', '.angular', 'coverage'] },
  {
    files: ['**/*.{js,mjs,cjs}'],
    extends: [js.configs.recommended],
    languageOptions: { globals: globals.node },
    rules: { 'no-unused-vars': ['error', { ignoreRestSiblings: true }] },
  },
  {
    files: ['**/*.ts'],
    extends: [
      js.configs.recommended,
      typescript.configs.recommended,
      typescript.configs.stylistic,
      angular.configs.tsRecommended,
    ],
    processor: angular.processInlineTemplates,
    rules: { '@typescript-eslint/no-unused-vars': ['error', { ignoreRestSiblings: true }] },
  },
  {
    files: ['projects/**/*.ts'],
    ignores: TESTS,
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
    },
  },
  {
    files: ['**/*.html'],
    extends: [angular.configs.templateRecommended, angular.configs.templateAccessibility],
  },
  boundary(`${LIBRARY}/src`, 'compiler', 'ngtsc', 'node', 'browser'),
  boundary(`${LIBRARY}/internal`, 'compiler', 'ngtsc', 'node', 'browser', 'angular'),
  boundary(`${LIBRARY}/ngtsc`, 'node', 'browser', 'angular'),
  boundary(`${LIBRARY}/node`, 'compiler', 'ngtsc', 'browser'),
  boundary(`${LIBRARY}/browser`, 'compiler', 'ngtsc', 'node'),
  boundary(`${LIBRARY}/worker`, 'compiler', 'ngtsc', 'node', 'browser', 'angular'),
  boundary('projects/playground', 'compiler', 'ngtsc', 'node', 'internal'),
);
