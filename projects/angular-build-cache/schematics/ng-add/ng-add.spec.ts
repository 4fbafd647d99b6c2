import type * as Testing from '@angular-devkit/schematics/testing';
import { resolve } from 'node:path';
import type { NgAddOptions } from './index';

// The devkit imports this spinner, an ES module, for installs, which the test runner never starts.
jest.mock('ora', () => ({}));
const { SchematicTestRunner } = jest.requireActual<typeof Testing>(
  '@angular-devkit/schematics/testing',
);

const COLLECTION = resolve('dist/angular-build-cache/schematics/collection.json');
const PROVIDERS = 'provideBuildCache(withWorkerCompiler(), withIndexedDbStore())';
const CONFIG = '/projects/shop/src/app/app.config.ts';
const checkOf = (tsconfig: string) => `angular-build-cache build -p ${tsconfig} --noEmit`;
const SHOP_CHECK = checkOf('projects/shop/tsconfig.app.json');

let runner: Testing.SchematicTestRunner;
let tree: Testing.UnitTestTree;
let warnings: string[];

async function generate(schematic: string, options: object): Promise<void> {
  tree = await runner.runExternalSchematic('@schematics/angular', schematic, options, tree);
}

async function ngAdd(options: NgAddOptions = {}): Promise<void> {
  tree = await runner.runSchematic('ng-add', options, tree);
}

function replaceIn(path: string, from: string | RegExp, to: string): void {
  expect(tree.readText(path)).toMatch(from);
  tree.overwrite(path, tree.readText(path).replace(from, to));
}

const manifest = () => tree.readJson('/package.json') as Record<string, Record<string, string>>;
const contents = () => Object.fromEntries(tree.files.map((path) => [path, tree.readContent(path)]));

async function expectNoChangeFrom(options: NgAddOptions): Promise<void> {
  const before = contents();
  await ngAdd(options);
  expect(contents()).toEqual(before);
  expect(runner.tasks).toEqual([]);
}

beforeEach(async () => {
  runner = new SchematicTestRunner('angular-build-cache', COLLECTION);
  warnings = [];
  runner.logger.subscribe(({ level, message }) => level === 'warn' && warnings.push(message));
  const workspace = { name: 'work', version: '21.0.0', newProjectRoot: 'projects' };
  tree = await runner.runExternalSchematic('@schematics/angular', 'workspace', workspace);
});

describe('ng add', () => {
  beforeEach(() => generate('application', { name: 'shop' }));

  it('adds a type-check script, and changes no other file', async () => {
    const before = contents();
    await ngAdd();
    expect(manifest()['scripts']).toMatchObject({ typecheck: SHOP_CHECK });
    expect(contents()).toEqual({ ...before, '/package.json': expect.any(String) });
    await expectNoChangeFrom({});
  });

  it('has the scripts that build, serve and test go through the cache, and says which', async () => {
    const said: string[] = [];
    runner.logger.subscribe(({ message }) => said.push(message));
    await ngAdd();
    expect(manifest()['scripts']).toMatchObject({
      ng: 'ng',
      start: 'angular-build-cache ng serve',
      build: 'angular-build-cache ng build',
      watch: 'angular-build-cache ng build --watch --configuration development',
      test: 'angular-build-cache ng test',
    });
    expect(said).toContainEqual(expect.stringContaining('"start", "build", "watch", "test"'));
  });

  it('leaves those scripts alone with --skip-scripts', async () => {
    const before = manifest()['scripts'];
    await ngAdd({ skipScripts: true });
    expect(manifest()['scripts']).toEqual({ ...before, typecheck: SHOP_CHECK });
  });

  it('finds ng wherever a shell runs it, and nowhere else', async () => {
    // `^` marks where the command is to be put.
    const marked = [
      'npm run lint && ^ng build a;^ng build b || (^ng s)',
      'NODE_OPTIONS="--a --b" CI=1 ^ng test',
      'cross-env A=1 npx ^ng build',
      `concurrently -k "npm run api" "wait-on tcp:3000 && ^ng serve" '^ng test'`,
      'echo "done; ng build" && echo ng serve',
      'ng lint && ng build-docs && ping test && ng generate c && npm run ng build',
    ];
    const scriptsWith = (command: string) =>
      Object.fromEntries(marked.map((it, index) => [`s${index}`, it.replaceAll('^', command)]));
    tree.overwrite('/package.json', JSON.stringify({ ...manifest(), scripts: scriptsWith('') }));
    await ngAdd();
    expect(manifest()['scripts']).toMatchObject(scriptsWith('angular-build-cache '));
    await expectNoChangeFrom({});
  });

  it('checks every application, including one added since the last run', async () => {
    await ngAdd();
    await generate('application', { name: 'admin' });
    await generate('library', { name: 'kit' });
    await ngAdd();
    expect(manifest()['scripts']['typecheck']).toBe(
      `${SHOP_CHECK} && ${checkOf('projects/admin/tsconfig.app.json')}`,
    );
  });

  it('checks only the project that is named, which may be a library', async () => {
    await generate('library', { name: 'kit' });
    await ngAdd({ project: 'kit' });
    expect(manifest()['scripts']['typecheck']).toBe(checkOf('projects/kit/tsconfig.lib.json'));
  });

  it("leaves the workspace's own typecheck script alone", async () => {
    replaceIn('/package.json', '"ng": "ng"', '"typecheck": "tsc"');
    await ngAdd();
    expect(manifest()['scripts']).toMatchObject({
      typecheck: 'tsc',
      'typecheck:cached': SHOP_CHECK,
    });
    await expectNoChangeFrom({});
  });

  it('recognises its script after it was renamed and given flags', async () => {
    await ngAdd();
    replaceIn('/package.json', /"typecheck": "(.*)"/, '"check": "$1 --explain"');
    await expectNoChangeFrom({});
  });

  it('quotes a path with a space', async () => {
    tree.rename('/projects/shop/tsconfig.app.json', '/projects/shop/my app.json');
    replaceIn('/angular.json', 'tsconfig.app.json', 'my app.json');
    await ngAdd();
    expect(manifest()['scripts']['typecheck']).toBe(checkOf('"projects/shop/my app.json"'));
  });

  it('lists the projects when the one named does not exist', async () => {
    await expect(ngAdd({ project: 'shpo' })).rejects.toThrow(/no project "shpo".*: shop\./);
  });

  it('names a project without a tsconfig', async () => {
    replaceIn('/angular.json', /"tsConfig": ".*app.json",/, '');
    await expect(ngAdd()).rejects.toThrow('the build target of "shop" names no tsConfig');
  });

  it('names a tsconfig that does not exist', async () => {
    tree.delete('/projects/shop/tsconfig.app.json');
    await expect(ngAdd()).rejects.toThrow(/projects\/shop\/tsconfig.app.json.*does not exist/);
  });
});

describe('ng add --worker', () => {
  beforeEach(() => generate('application', { name: 'shop' }));

  it('adds the providers, the assets and the bundler that makes them', async () => {
    const workspace = tree.readText('/angular.json');
    await ngAdd({ worker: true });

    expect(tree.readText(CONFIG)).toContain(PROVIDERS);
    expect(tree.readText(CONFIG)).toContain("from 'angular-build-cache/browser'");
    expect(manifest()['scripts']).toMatchObject({
      typecheck: SHOP_CHECK,
      'build-cache:assets':
        'angular-build-cache assets --out projects/shop/public/angular-build-cache',
      prestart: 'npm run build-cache:assets',
      prebuild: 'npm run build-cache:assets',
      prewatch: 'npm run build-cache:assets',
    });
    expect(manifest()['devDependencies']).toHaveProperty('esbuild');
    expect(runner.tasks.map(({ name }) => name)).toEqual(['node-package']);
    expect(tree.readText('/.gitignore')).toMatch(
      /^\/projects\/shop\/public\/angular-build-cache$/m,
    );
    expect(tree.readText('/angular.json')).toBe(workspace);
    await expectNoChangeFrom({ worker: true });
  });

  it('keeps what already runs before a build', async () => {
    replaceIn('/package.json', '"ng": "ng"', '"prebuild": "eslint ."');
    await ngAdd({ worker: true });
    expect(manifest()['scripts']['prebuild']).toBe('eslint . && npm run build-cache:assets');
  });

  it('has the assets served by an application without a public folder', async () => {
    replaceIn('/angular.json', /"assets": \[[^\]]*\]/, '"assets": ["projects/shop/src/assets"]');
    await ngAdd({ worker: true });
    expect(tree.readJson('/angular.json')).toHaveProperty(
      'projects.shop.architect.build.options.assets',
      [
        'projects/shop/src/assets',
        {
          glob: '**/*',
          input: 'projects/shop/public/angular-build-cache',
          output: 'angular-build-cache',
        },
      ],
    );
    await expectNoChangeFrom({ worker: true });
  });

  it('says what to add to a provideBuildCache call that is already there', async () => {
    replaceIn(CONFIG, 'providers: [', 'providers: [provideBuildCache(), ');
    const config = tree.readText(CONFIG);
    await ngAdd({ worker: true });
    expect(tree.readText(CONFIG)).toBe(config);
    expect(warnings).toEqual([expect.stringMatching(/withWorkerCompiler.*app\.config\.ts/)]);
  });

  it('sets up only the application named, also one with an NgModule', async () => {
    await generate('application', { name: 'admin', standalone: false });
    await ngAdd({ worker: true, project: 'admin' });
    expect(tree.readText('/projects/admin/src/app/app-module.ts')).toContain(PROVIDERS);
    expect(tree.readText(CONFIG)).not.toContain('provideBuildCache');
    await expectNoChangeFrom({ worker: true, project: 'admin' });
  });

  it('asks which of several applications is meant', async () => {
    await generate('application', { name: 'admin' });
    await expect(ngAdd({ worker: true })).rejects.toThrow('--project with one of: shop, admin.');
  });

  it('refuses a library', async () => {
    await generate('library', { name: 'kit' });
    await expect(ngAdd({ worker: true, project: 'kit' })).rejects.toThrow('"kit" is a library');
  });
});

it('ng add says so when the workspace has no application', async () => {
  await generate('library', { name: 'kit' });
  await expect(ngAdd()).rejects.toThrow(/has no application\. Pass --project .*: kit\./);
});
