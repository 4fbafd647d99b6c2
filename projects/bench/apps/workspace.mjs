// What makes an app a workspace of the Angular CLI.
/** @import { Sources } from '../types' */

const architect = {
  build: {
    builder: '@angular/build:application',
    options: {
      browser: 'main.ts',
      tsConfig: 'tsconfig.json',
      index: 'index.html',
      progress: false,
    },
    configurations: { development: { optimization: false, sourceMap: true } },
  },
  serve: {
    builder: '@angular/build:dev-server',
    options: { buildTarget: 'app:build:development' },
  },
};

/** @type {Sources} */
export const WORKSPACE = {
  'package.json': '{ "private": true }',
  'index.html': '<!doctype html><html><head><base href="/"></head><body></body></html>',
  'angular.json': JSON.stringify({
    version: 1,
    cli: { analytics: false },
    projects: { app: { projectType: 'application', root: '', sourceRoot: '.', architect } },
  }),
};
