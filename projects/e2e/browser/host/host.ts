import * as core from '@angular/core';
import * as library from 'angular-build-cache';
import * as browser from 'angular-build-cache/browser';

export type Files = Record<string, string>;

/** What the tests drive, as `host`, in a page of a production build. */
export class Host {
  readonly library = { ...library, ...browser };
  readonly events: library.BuildEvent[] = [];
  readonly modules: browser.HostModules = {
    '@angular/core': core,
    '@angular/common': () => import('@angular/common'),
    '@angular/platform-browser': () => import('@angular/platform-browser'),
    '@angular/router': () => import('@angular/router'),
    rxjs: () => import('rxjs'),
  };
  private injector: core.EnvironmentInjector;

  constructor(private readonly app: core.ApplicationRef) {
    this.injector = this.watched(app.injector);
  }

  /** Later builds use these features in place of the app's. */
  use(...features: library.BuildCacheFeature[]): void {
    const providers = [library.provideBuildCache(...features)];
    this.injector = this.watched(core.createEnvironmentInjector(providers, this.app.injector));
  }

  destroy(): void {
    this.injector.destroy();
  }

  build(files: Files, options?: library.BuildOptions): Promise<library.BuildResult> {
    const modules = Object.entries(files).map(([path, source]) => ({ path, source }));
    return this.injector.get(library.ModuleCompilerService).build(modules, options);
  }

  /** Builds and loads the files, and shows the default export of `main.ts` as part of the app. */
  async show(files: Files): Promise<core.ComponentRef<unknown>> {
    const build = browser.loadBuild(await this.build(files), { modules: this.modules });
    const main = await build.import<{ default: core.Type<unknown> }>('main.js');
    const component = core.createComponent(main.default, {
      environmentInjector: this.app.injector,
    });
    document.body.append(component.location.nativeElement as Element);
    this.app.attachView(component.hostView);
    return component;
  }

  private watched(injector: core.EnvironmentInjector): core.EnvironmentInjector {
    injector.get(library.ModuleCompilerService).events$.subscribe((it) => this.events.push(it));
    return injector;
  }
}
