import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { scratchFolder } from '../angular-build-cache/testing/disk/scratch';
import { type Files, TIMEOUT_MILLISECONDS, Workspace } from './ng/workspace';
import { NX_WORKSPACE } from './nx/workspace-files';
import { manifestIn, packLibrary, pinned } from './support/library';
import { ENVIRONMENT, run } from './support/run';

const PNPM = 'pnpm@10.34.10';
const PACKAGES = [
  'nx@24.0.6',
  '@nx/angular@24.0.6',
  `@angular-devkit/core@${manifestIn('node_modules/@angular-devkit/schematics').version}`,
  ...pinned('@angular/build', '@angular-devkit/schematics', '@schematics/angular'),
  ...pinned('@angular/common', '@angular/compiler', '@angular/compiler-cli', '@angular/core'),
  ...pinned('@angular/platform-browser', 'ng-packagr', 'rxjs', 'tslib', 'typescript'),
];

const top = scratchFolder();
const workspace = new Workspace(join(top, 'work'));
const ENV = {
  PATH: join(top, 'node_modules/.bin') + delimiter + process.env['PATH'],
  // A value from the shell would win over that of the workspace's files.
  NODE_OPTIONS: undefined,
  NX_DAEMON: 'false',
  NX_NO_CLOUD: 'true',
  NX_TUI: 'false',
  NX_SKIP_NX_CACHE: 'true',
  // Spares a process for each of Nx's own plugins.
  NX_ISOLATE_PLUGINS: 'false',
  npm_config_update_notifier: 'false',
};

const pnpm = (...args: string[]) => run(workspace.root, ['pnpm', ...args], ENV);
const NX = 'node_modules/.bin/nx';
const read = (path: string) => readFileSync(join(workspace.root, path), 'utf8');
const envFiles = () => readdirSync(workspace.root).filter((name) => name.startsWith('.env'));

async function nx(...args: string[]): Promise<string> {
  const { stdout, stderr } = await run(workspace.root, [NX, ...args], ENV);
  return stripVTControlCharacters(stdout + stderr);
}

interface Outcome {
  readonly output: Files;
  /** The cache's lines, without their prefix. */
  readonly lines: string[];
}

const linesIn = (said: string): string[] => said.match(/(?<=angular-build-cache: ).*/g) ?? [];

async function build(project: string, ...flags: string[]): Promise<Outcome> {
  workspace.remove(`dist/${project}`);
  const lines = linesIn(await nx('build', project, ...flags));
  const files = Object.entries(workspace.output()).filter(([path]) => path.startsWith(project));
  return { lines, output: Object.fromEntries(files) };
}

async function serve(): Promise<Outcome> {
  // In a group of its own, so that the process of the task ends with it.
  const server = spawn(NX, ['serve', 'shop'], {
    cwd: workspace.root,
    env: { ...ENVIRONMENT, ...ENV },
    detached: true,
  });
  const closed = once(server, 'close');
  let said = '';
  try {
    const url = await new Promise<string>((resolve, reject) => {
      const hear = (text: Buffer) => {
        said += stripVTControlCharacters(String(text));
        const address = /http:\/\/127\.0\.0\.1:\d+\//.exec(said);
        if (address) resolve(address[0]);
      };
      const giveUp = () => reject(new Error(`It did not serve:\n${said}`));
      for (const stream of [server.stdout, server.stderr]) stream.on('data', hear);
      closed.then(giveUp, reject);
      setTimeout(giveUp, TIMEOUT_MILLISECONDS).unref();
    });
    const script = await (await fetch(`${url}main.js`)).text();
    return { lines: linesIn(said), output: { 'main.js': script } };
  } finally {
    if (server.pid && server.exitCode === null) process.kill(-server.pid);
    await closed;
  }
}

/** In this order: the application needs the library's output when it does not build its sources. */
const TASKS = {
  library: () => build('kit'),
  fromSource: () => build('shop', '--buildLibsFromSource=true'),
  fromOutput: () => build('shop', '--buildLibsFromSource=false'),
  serve,
};
type Task = keyof typeof TASKS;

const plain = {} as Record<Task, Outcome>;
let manifestBefore: string;

/** Resolves to the cache's lines. */
async function expectPlainOutput(task: Task): Promise<string[]> {
  const { output, lines } = await TASKS[task]();
  expect(Object.values(output).join()).toContain('kit-badge');
  expect(output).toEqual(plain[task].output);
  expect(plain[task].lines).toEqual([]);
  return lines;
}

beforeAll(async () => {
  workspace.write(NX_WORKSPACE);
  const [tarball] = await Promise.all([
    packLibrary(),
    run(top, ['npm', 'install', '--prefix=.', '--no-save', PNPM]),
  ]);
  await pnpm('add', '--save-dev', '--save-exact', '--prefer-offline', ...PACKAGES, tarball);
  manifestBefore = read('package.json');
  for (const task of Object.keys(TASKS) as Task[]) plain[task] = await TASKS[task]();
});

// Each test goes on from where the one before it ended.
describe('an Nx workspace under pnpm', () => {
  it('is set up by the generator, which speaks of pnpm', async () => {
    const said = await nx('g', 'angular-build-cache:ng-add');
    expect(said).toContain('"pnpm run typecheck"');
    expect(said).not.toMatch(/\bnp[mx] /);
    expect(envFiles()).toEqual(['.env.build', '.env.bundle', '.env.serve']);
  });

  it('installs from nothing, as a CI job does', async () => {
    workspace.remove('node_modules');
    await pnpm('install', '--frozen-lockfile', '--offline');
    expect(read('node_modules/angular-build-cache/package.json')).toContain('./register');
  });

  it('builds the library, and reuses it', async () => {
    expect(await expectPlainOutput('library')).toEqual([expect.stringMatching(/^[1-9] compiled/)]);
    expect(await expectPlainOutput('library')).toEqual([
      expect.stringMatching(/^0 compiled, 0 checked, [1-9] reused/),
    ]);
  });

  it("compiles the library's sources with the application, and reuses both", async () => {
    expect(await expectPlainOutput('fromSource')).toEqual([expect.stringMatching(/^4 compiled/)]);
    expect(await expectPlainOutput('fromSource')).toEqual([
      expect.stringMatching(/^0 compiled, 0 checked, 4 reused/),
    ]);
  });

  it("builds the application against the library's output, and reuses it", async () => {
    expect(plain.fromOutput.output).not.toEqual(plain.fromSource.output);
    expect(await expectPlainOutput('fromOutput')).toEqual([expect.stringMatching(/^\d compiled/)]);
    expect(await expectPlainOutput('fromOutput')).toEqual([
      expect.stringMatching(/^0 compiled, 0 checked, 2 reused/),
    ]);
  });

  it('serves the application', async () => {
    expect(await expectPlainOutput('serve')).toEqual([expect.stringMatching(/^\d compiled/)]);
  });

  it('is as it was after the generator that removes', async () => {
    const said = await nx('g', 'angular-build-cache:remove');
    expect(said).toContain('"pnpm remove angular-build-cache"');
    expect(said).not.toContain('Edit the');
    expect([envFiles(), read('package.json')]).toEqual([[], manifestBefore]);
  });
});
