import { bootstrapApplication } from '@angular/platform-browser';
import { provideBuildCache } from 'angular-build-cache';
import { withIndexedDbStore, withWorkerCompiler } from 'angular-build-cache/browser';
import { App } from './app/app';

bootstrapApplication(App, {
  providers: [provideBuildCache(withWorkerCompiler(), withIndexedDbStore())],
}).catch((error: unknown) => console.error(error));
