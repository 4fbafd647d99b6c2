import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder, writeFiles } from '../angular-build-cache/testing/disk/scratch';
import { newVisitor } from './support/browser';
import { packLibrary, pinned } from './support/library';
import { run } from './support/run';
import { serveFolder } from './support/static-server.mjs';

/** Counts its own instances in the cache, with a timer that would outlast any test. */
const COMPONENT = `
import { Component, inject } from '@angular/core';
import { AngularBuildCacheService, ModuleCompilerService } from 'angular-build-cache';

@Component({ selector: 'app-root', template: '<p>visit {{ visits }}, {{ output }}</p>' })
export class App {
  private readonly cache = inject(AngularBuildCacheService);
  protected readonly visits = (this.cache.getCache<number>('visits') ?? 0) + 1;
  protected readonly output = inject(ModuleCompilerService).compile(['a'])['a'];

  constructor() {
    this.cache.setCache('visits', this.visits, { ttl: 3_600_000 });
  }
}`;

const COMPONENT_SPEC = `
import { TestBed } from '@angular/core/testing';
import { App } from './app';

it.each([1, 2])('has a cache of its own in test %i', async () => {
  for (const visit of [1, 2]) {
    const fixture = TestBed.createComponent(App);
    fixture.autoDetectChanges();
    await fixture.whenStable();
    expect(fixture.nativeElement.textContent).toBe('visit ' + visit + ', compiled: a');
  }
});`;

const SERVER_ROUTES = `
import { RenderMode, ServerRoute } from '@angular/ssr';
export const serverRoutes: ServerRoute[] = [{ path: '**', renderMode: RenderMode.Server }];`;

/** It ends only if no timer keeps Node alive, and its requests only if none holds rendering up. */
const REQUEST_THRICE = `
import { once } from 'node:events';
import { createServer } from 'node:http';
import { reqHandler } from './dist/rendered/server/server.mjs';

const server = createServer(reqHandler).listen(0, '127.0.0.1');
await once(server, 'listening');
const url = 'http://127.0.0.1:' + server.address().port;
const visit = async () => /<p>(.*?)<\\/p>/.exec(await (await fetch(url)).text())?.[1];
console.log(JSON.stringify([await visit(), ...(await Promise.all([visit(), visit()]))]));
server.close();`;

/** Builds a component in the worker, and shows what came of it. */
const COMPILING_COMPONENT = `
import { Component, inject, signal } from '@angular/core';
import { ModuleCompilerService } from 'angular-build-cache';

const source = \`
  import { Component } from '@angular/core';
  @Component({ template: 'Hello' }) export class Hello {}\`;

@Component({ selector: 'app-root', template: '@if (text()) { <pre>{{ text() }}</pre> }' })
export class App {
  protected readonly text = signal('');

  constructor() {
    inject(ModuleCompilerService)
      .build([{ path: 'hello.ts', source }])
      .then(JSON.stringify, String)
      .then((text) => this.text.set(text));
  }
}`;

/**
 * The name of each application, and its folder. They share a workspace, to share one install. The
 * one that is rendered on a server has zone.js, as that is where a timer can hold rendering up.
 */
const APPS = [
  ['zoneless', '.'],
  ['rendered', 'projects/rendered'],
];

const workspace = scratchFolder();
const ng = (...args: string[]) => run(workspace, ['node_modules/.bin/ng', ...args]);
const read = (path: string) => readFileSync(join(workspace, path), 'utf8');

beforeAll(async () => {
  // Not this workspace's own `ng`, which refuses `new` because it lies in a workspace.
  const [cli, builder] = pinned('@angular/cli', '@angular/build');
  await run(workspace, ['npm', 'install', '--prefix=.', '--no-save', cli]);
  const quick = ['--defaults', '--skip-install'];
  await ng('new', 'zoneless', '--directory=.', '--skip-git', ...quick);
  await ng('generate', 'application', 'rendered', '--ssr', '--zoneless=false', ...quick);
  await run(workspace, ['npm', 'install', '--save-dev', '--save-exact', cli, builder]);
  await ng('add', await packLibrary(), '--skip-confirmation');

  for (const [, folder] of APPS) {
    const files = { 'app.ts': COMPONENT, 'app.spec.ts': COMPONENT_SPEC };
    writeFiles(join(workspace, folder, 'src/app'), files);
  }
  writeFiles(workspace, { 'projects/rendered/src/app/app.routes.server.ts': SERVER_ROUTES });
});

describe('a new app that injects both services', () => {
  const names = APPS.map(([name]) => name);

  it.concurrent.each(names)('builds with no warning and no compiler: %s', async (name) => {
    const { stdout, stderr } = await ng('build', name, '--stats-json');
    expect(stdout + stderr).not.toMatch(/warn/i);

    const { inputs } = JSON.parse(read(`dist/${name}/stats.json`)) as { inputs: object };
    const paths = Object.keys(inputs).join('\n');
    expect(paths).toContain('fesm2022/angular-build-cache.mjs');
    expect(paths).not.toMatch(/node_modules\/(typescript|@angular\/compiler-cli)\/|-ngtsc\.mjs/);
    expect(paths.includes('node_modules/zone.js/')).toBe(name === 'rendered');
    // Angular's own server platform imports @angular/compiler.
    if (name !== 'rendered') expect(paths).not.toContain('node_modules/@angular/compiler/');
  });

  it.concurrent.each(names)('passes its unit tests with no warning: %s', async (name) => {
    const { stdout, stderr } = await ng('test', name, '--watch=false');
    expect(stdout).toMatch(/Tests +2 passed/);
    expect(stdout + stderr).not.toMatch(/warn/i);
  });

  it.concurrent('has a script from ng add that checks each app through the cache', async () => {
    const summaries = async () =>
      (await run(workspace, ['npm', 'run', 'typecheck'])).stdout.match(/^\d+(?= compiled)/gm);
    expect(await summaries()).toEqual(APPS.map(() => expect.stringMatching(/^[1-9]/)));
    expect(await summaries()).toEqual(APPS.map(() => '0'));
  });
});

describe('the server of that build', () => {
  it('renders each request with a cache of its own, and waits for no ttl', async () => {
    writeFiles(workspace, { 'request.mjs': REQUEST_THRICE });
    const hosts = { NG_ALLOWED_HOSTS: '127.0.0.1' };
    const { stdout, stderr } = await run(workspace, ['node', 'request.mjs'], hosts);
    expect(stderr).toBe('');
    expect(JSON.parse(stdout)).toEqual(Array(3).fill('visit 1, compiled: a'));
  }, 60_000);
});

describe('ng add --worker', () => {
  const add = () =>
    ng('add', 'angular-build-cache', '--worker', '--project=zoneless', '--skip-confirmation');

  it('makes an app that compiles in the browser', async () => {
    expect((await add()).stdout).toContain('UPDATE src/app/app.config.ts');
    writeFiles(workspace, { 'src/app/app.ts': COMPILING_COMPONENT });
    const { stdout, stderr } = await run(workspace, ['npm', 'run', 'build']);
    expect(stdout + stderr).not.toMatch(/warn/i);

    const site = await serveFolder(join(workspace, 'dist/zoneless/browser'));
    try {
      const page = await (await newVisitor()).newPage();
      await page.goto(site.url);
      const result = await page.textContent('pre');
      expect(result).toContain('"compiled":["hello.ts"]');
      expect(result).toContain('ɵɵdefineComponent');
    } finally {
      site.close();
    }
  });

  it('changes nothing on a second run', async () => {
    const { stdout } = await add();
    expect(stdout).toContain('Package already installed');
    expect(stdout).not.toMatch(/CREATE|UPDATE/);
  });
});

describe('ng generate angular-build-cache:remove', () => {
  it('leaves the package in no script, setting or provider, and names the code that uses it', async () => {
    const { stdout, stderr } = await ng('generate', 'angular-build-cache:remove');
    expect(stdout + stderr).toMatch(/still name angular-build-cache: .*src\/app\/app\.ts/);
    const { dependencies: _, ...rest } = JSON.parse(read('package.json')) as Record<
      string,
      unknown
    >;
    const texts = [JSON.stringify(rest), ...['.gitignore', 'src/app/app.config.ts'].map(read)];
    expect(texts.join()).not.toContain('build-cache');
    expect((await ng('generate', 'angular-build-cache:remove')).stdout).not.toMatch(
      /UPDATE|DELETE/,
    );
  });
});
