import { cpSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { BrowserContext, Page } from 'playwright-core';
import { scratchFolder, writeFiles } from '../../angular-build-cache/testing/disk/scratch';
import { DIST } from '../support/library';
import { run } from '../support/run';
import { serveFolder } from '../support/static-server.mjs';
import type { Files, Host } from './host/host';

declare global {
  /** In the page. */
  const host: Host;
}

export const COMMAND = ['node', 'node_modules/angular-build-cache/bin/angular-build-cache.mjs'];

/** Each block of code in the manual that begins with the name of its file. */
function documentedFiles(): Files {
  const blocks = readFileSync('docs/browser.md', 'utf8').matchAll(
    /^```.s\n\/\/ (\S+)\n(.*?)^```/gms,
  );
  return Object.fromEntries([...blocks].map(([, path, text]) => [path, text]));
}

const FILES: Files = {
  'package.json': '{ "type": "module" }',
  'angular.json': JSON.stringify({
    version: 1,
    cli: { cache: { enabled: false } },
    projects: {
      host: {
        projectType: 'application',
        root: '',
        architect: {
          build: {
            builder: '@angular/build:application',
            options: {
              browser: 'src/main.ts',
              tsConfig: 'tsconfig.json',
              assets: [{ glob: '**/*', input: 'public' }],
            },
          },
        },
      },
    },
  }),
  'tsconfig.json': JSON.stringify({
    compilerOptions: {
      strict: true,
      skipLibCheck: true,
      target: 'ES2022',
      module: 'preserve',
      types: [],
    },
    include: ['src'],
  }),
  'src/index.html': '<!doctype html><html><head><base href="/"></head><body></body></html>',
  'src/main.ts': `
    import { createApplication } from '@angular/platform-browser';
    import { appConfig } from './app.config';
    import { Host } from './host';
    import { LiveExample } from './live-example';
    import { runUntrusted } from './run-untrusted';

    createApplication(appConfig).then((app) => {
      const showExample = () =>
        app.bootstrap(LiveExample, document.body.appendChild(document.createElement('div')));
      Object.assign(window, { host: new Host(app), showExample, runUntrusted });
    });`,
  'node_modules/greeter/package.json': '{ "name": "greeter", "type": "module" }',
  'node_modules/greeter/index.d.ts': 'export declare function greet(name: string): string;',
  'node_modules/greeter/index.js': 'export const greet = (name) => `Welcome, ${name}`;',
};

/** An app that has installed the package and follows the manual, built for production and served. */
export class HostApp {
  readonly root = scratchFolder();
  readonly site = join(this.root, 'dist/host/browser');
  private server: Awaited<ReturnType<typeof serveFolder>> | undefined;

  get url(): string {
    return this.server!.url;
  }

  async start(): Promise<void> {
    writeFiles(this.root, { ...FILES, ...documentedFiles() });
    for (const name of readdirSync('node_modules').filter((it) => !it.startsWith('.'))) {
      symlinkSync(resolve('node_modules', name), join(this.root, 'node_modules', name));
    }
    cpSync(DIST, join(this.root, 'node_modules/angular-build-cache'), { recursive: true });
    cpSync(join(__dirname, 'host'), join(this.root, 'src'), { recursive: true });
    const flags = ['--out', 'public/angular-build-cache', '--types', 'greeter', '--sass'];
    await run(this.root, [...COMMAND, 'assets', ...flags]);
    await run(this.root, ['node', resolve('node_modules/@angular/cli/bin/ng.js'), 'build']);
    this.server = await serveFolder(this.site);
  }

  stop(): void {
    this.server?.close();
  }

  /** @param prepare - Runs before the page loads. */
  async open(visitor: BrowserContext, prepare?: (page: Page) => Promise<unknown>): Promise<Page> {
    const page = await visitor.newPage();
    await prepare?.(page);
    await page.goto(this.url);
    await page.waitForFunction(() => 'host' in window);
    return page;
  }
}

export const buildIn = (page: Page, files: Files, tsconfig?: object) =>
  page.evaluate(({ files, tsconfig }) => host.build(files, { tsconfig }), { files, tsconfig });

export const warningsIn = (page: Page) =>
  page.evaluate(() => host.events.flatMap((it) => (it.type === 'warning' ? it.message : [])));
