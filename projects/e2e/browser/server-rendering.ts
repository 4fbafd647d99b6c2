import { run } from '../support/run';
import type { HostApp } from './host-app';

const RENDER = `
  import '@angular/compiler';
  import { Component, inject } from '@angular/core';
  import { bootstrapApplication } from '@angular/platform-browser';
  import { provideServerRendering, renderApplication } from '@angular/platform-server';
  import { ModuleCompilerService, provideBuildCache } from 'angular-build-cache';
  import { withIndexedDbStore, withWorkerCompiler } from 'angular-build-cache/browser';

  const App = Component({ selector: 'app-root', template: 'Rendered' })(
    class {
      built = inject(ModuleCompilerService).build([]).catch(({ message }) => console.log(message));
    },
  );
  const providers = [
    provideServerRendering(),
    provideBuildCache(withWorkerCompiler(), withIndexedDbStore()),
  ];
  const start = (context) => bootstrapApplication(App, { providers }, context);
  console.log(await renderApplication(start, { document: '<app-root></app-root>' }));`;

export function describeServerRendering(app: HostApp): void {
  it('renders an app that has the features, and tells where to call build', async () => {
    const { stdout } = await run(app.root, ['node', '--input-type=module', '--eval', RENDER]);
    expect(stdout).toContain('>Rendered</app-root>');
    expect(stdout).toContain('call build from afterNextRender');
  });
}
