// What makes an app a workspace of the Angular CLI.
/** @import { Sources } from '../types' */

/** @type {(options: object) => object} */
const targetsWith = (options) => ({
  build: {
    builder: '@angular/build:application',
    options: {
      browser: 'main.ts',
      tsConfig: 'tsconfig.json',
      index: 'index.html',
      outputHashing: 'all',
      progress: false,
      ...options,
    },
    configurations: {
      development: { optimization: false, sourceMap: true, outputHashing: 'none' },
    },
  },
  serve: {
    builder: '@angular/build:dev-server',
    options: { buildTarget: 'app:build:development' },
  },
});

/**
 * `options` go to the build target.
 * @type {(options?: object) => Sources}
 */
export const workspaceWith = (options = {}) => ({
  'package.json': '{ "private": true }',
  'index.html': '<!doctype html><html><head><base href="/"></head><body></body></html>',
  'angular.json': JSON.stringify({
    version: 1,
    cli: { analytics: false },
    projects: {
      app: {
        projectType: 'application',
        root: '',
        sourceRoot: '.',
        architect: targetsWith(options),
      },
    },
  }),
});
