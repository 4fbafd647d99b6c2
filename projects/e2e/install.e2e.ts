import type { BuildResult } from 'angular-build-cache';
import { cpSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { scratchFolder, writeFiles } from '../angular-build-cache/testing/disk/scratch';
import { DIST, manifestIn, packLibrary, pinned } from './support/library';
import { attempt, run } from './support/run';
import { SMALL_PROJECT, SMALL_PROJECT_MODULES } from './support/small-project';

const BIN = 'node_modules/.bin/angular-build-cache';
const REQUIRED_PEERS = pinned('@angular/core', 'rxjs');
const COMPILER_PEERS = pinned('@angular/compiler', '@angular/compiler-cli', 'typescript');
const { version, exports: entries } = manifestIn(DIST);
const ENTRY_POINTS = Object.keys(entries)
  .filter((path) => path !== './package.json')
  .map((path) => `angular-build-cache${path.slice(1)}`);

/** A repository of the working tree as it is now, so that changes count before they are committed. */
async function commitWorkingTree(): Promise<string> {
  const repository = scratchFolder();
  const { stdout } = await run('.', ['git', 'ls-files', '-z', '-co', '--exclude-standard']);
  for (const path of stdout.split('\0').filter((each) => existsSync(each))) {
    cpSync(path, join(repository, path));
  }
  const git = ['git', '-c', 'user.name=Test', '-c', 'user.email=test@example.com'];
  await run(repository, [...git, 'init']);
  await run(repository, [...git, 'add', '--all']);
  await run(repository, [...git, 'commit', '--no-gpg-sign', '--no-verify', '-m', 'Snapshot']);
  return `git+${pathToFileURL(repository).href}`;
}

async function installInEmptyFolder(...packages: string[]): Promise<string> {
  const folder = scratchFolder();
  writeFiles(folder, { 'package.json': '{ "type": "module" }', ...SMALL_PROJECT });
  await run(folder, ['npm', 'install', ...REQUIRED_PEERS, ...packages]);
  return folder;
}

const runScript = async (folder: string, script: string) =>
  run(folder, ['node', '--input-type=module', '--eval', script]);

let settled: Promise<unknown>;
let installs: Record<'the tarball' | 'a git URL' | 'alone', Promise<string>>;

// Not awaited here: npm builds the library for a git URL, and the other tests run meanwhile.
beforeAll(async () => {
  const [tarball, gitUrl] = await Promise.all([packLibrary(), commitWorkingTree()]);
  const others = [...COMPILER_PEERS, ...pinned('@schematics/angular')];
  installs = {
    'the tarball': installInEmptyFolder(tarball, ...others),
    'a git URL': installInEmptyFolder(gitUrl, ...others),
    alone: installInEmptyFolder(tarball),
  };
  // A failure belongs to the tests that await it.
  settled = Promise.allSettled(Object.values(installs));
});
afterAll(() => settled);

/** Only a manifest: an unsupported peer must be refused before any of its code is loaded. */
function pretendInstalled(folder: string, versions: Record<string, string>): void {
  for (const [name, given] of Object.entries(versions)) {
    const manifest = JSON.stringify({ name, version: given });
    writeFiles(folder, { [`node_modules/${name}/package.json`]: manifest });
  }
}

describe('installed without its optional peers', () => {
  let folder: string;
  beforeAll(async () => {
    folder = await installs.alone;
  });

  it('serves both services, with no compiler installed', async () => {
    for (const name of ['typescript', '@angular/compiler', '@angular/compiler-cli', 'sass']) {
      expect(existsSync(join(folder, 'node_modules', name))).toBe(false);
    }
    const { stdout } = await runScript(
      folder,
      `import { createBuildCache } from 'angular-build-cache/node';
      const { cache, compiler } = createBuildCache();
      compiler.compile(['a']);
      console.log(cache.getCache('a'));`,
    );
    expect(stdout).toBe('compiled: a\n');
  });

  it('has help and a version for each subcommand, and refuses an unknown flag', async () => {
    const { stdout: help } = await run(folder, [BIN, '--help']);
    const names = /Commands:\n(.*?)\n\n/s.exec(help)![1].match(/(?<=^ {2})\w+/gm)!;
    expect(names).toEqual(expect.arrayContaining(['build', 'stats', 'clean']));
    // All that follows `ng` is for the Angular CLI.
    for (const words of [[], ...names.filter((it) => it !== 'ng').map((name) => [name])]) {
      const usage = ['Usage: angular-build-cache', ...words].join(' ');
      expect((await run(folder, [BIN, ...words, '--help'])).stdout).toContain(usage);
      expect((await run(folder, [BIN, ...words, '--version'])).stdout).toBe(`${version}\n`);
      // Only TypeScript, which is not installed here, knows all the flags of `build`.
      if (words[0] === 'build') continue;
      expect(await attempt(folder, [BIN, ...words, '--fast'])).toMatchObject({
        status: 2,
        stderr: expect.stringContaining('unknown flag --fast'),
      });
    }
  });

  // Each row adds to what the rows before it have installed.
  it.each<[string, Record<string, string>, string]>([
    ['build', {}, '@angular/compiler-cli, but it is not installed. Install version 21 or 22'],
    [
      'build',
      { '@angular/compiler-cli': '20.3.0' },
      '@angular/compiler-cli, but version 20.3.0 is installed. Install version 21 or 22',
    ],
    [
      'build',
      { '@angular/compiler-cli': '21.0.0', '@angular/compiler': '21.0.0', typescript: '7.0.1' },
      'typescript, but version 7.0.1 is installed. Install version 5.9 or 6.0',
    ],
    [
      'assets --out web',
      { typescript: '5.9.2' },
      'esbuild, but it is not installed. Install version 0.25 or later',
    ],
    [
      'assets --out web',
      { esbuild: '0.24.2' },
      'esbuild, but version 0.24.2 is installed. Install version 0.25 or later',
    ],
    [
      'assets --out web --sass',
      { sass: '1.69.0' },
      'needs the package sass. Install 1.70 or later',
    ],
  ])('names the peer that "%s" lacks, given %j', async (words, versions, message) => {
    pretendInstalled(folder, versions);
    const { status, stderr } = await attempt(folder, [BIN, ...words.split(' ')]);
    expect(stderr).toContain(message);
    expect([status, stderr.trim().split('\n').length]).toEqual([2, 1]);
  });
});

it('names the peer that a Sass file lacks', async () => {
  const folder = await installs['the tarball'];
  writeFiles(join(folder, 'styled'), {
    ...SMALL_PROJECT,
    'src/badge.scss': 'b { color: red; }',
    'src/badge.ts': SMALL_PROJECT['src/badge.ts'].replace(
      'templateUrl',
      `styleUrl: './badge.scss', $&`,
    ),
  });
  expect(await attempt(join(folder, 'styled'), [join(folder, BIN), 'build'])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('the optional peer "sass", version 1.70 or later'),
  });
});

describe.each(['the tarball', 'a git URL'] as const)('installed from %s', (source) => {
  let folder: string;
  beforeAll(async () => {
    folder = await installs[source];
  });

  it.each(ENTRY_POINTS)('%s loads as the only import of a script', async (name) => {
    const script = `console.log(Object.keys(await import('${name}')).length)`;
    const { stdout, stderr } = await runScript(folder, script);
    expect(stderr).toBe('');
    // The hook is imported for its effect alone.
    expect(Number(stdout) > 0).toBe(name !== 'angular-build-cache/register');
  });

  it('has typings for every entry point', async () => {
    const lines = ENTRY_POINTS.map((name, index) => `export * as entry${index} from '${name}';`);
    writeFiles(folder, { 'entries.ts': lines.join('\n') });
    const flags = ['--noEmit', '--strict', '--skipLibCheck', '--module', 'nodenext'];
    const outcome = await attempt(folder, ['node_modules/.bin/tsc', ...flags, 'entries.ts']);
    expect(outcome).toMatchObject({ status: 0, stdout: '' });
  });

  it('builds a project, and reuses all of it in the next process', async () => {
    const build = async () =>
      JSON.parse((await run(folder, [BIN, 'build', '--json'])).stdout) as BuildResult;
    expect((await build()).compiled).toEqual(SMALL_PROJECT_MODULES);
    expect(readFileSync(join(folder, 'out/cart.js'), 'utf8')).toContain('ɵɵdefineComponent');
    expect(await build()).toMatchObject({ compiled: [], reused: SMALL_PROJECT_MODULES });
  });

  it('has a schematic that the devkit finds by the name of the package', async () => {
    const { stdout } = await runScript(
      folder,
      `import { createRequire } from 'node:module';
      const require = createRequire(process.cwd() + '/');
      const { SchematicTestRunner } = require('@angular-devkit/schematics/testing');
      const angular = require.resolve('@schematics/angular/package.json');
      const runner = new SchematicTestRunner('angular', angular.replace('package.json', 'collection.json'));
      let tree = await runner.runSchematic('workspace', { name: 'work', version: '21.0.0' });
      tree = await runner.runSchematic('application', { name: 'shop' }, tree);
      tree = await runner.runExternalSchematic('angular-build-cache', 'ng-add', {}, tree);
      console.log(tree.readJson('package.json').scripts.typecheck);`,
    );
    expect(stdout).toBe('angular-build-cache build -p shop/tsconfig.app.json --noEmit\n');
  });
});
