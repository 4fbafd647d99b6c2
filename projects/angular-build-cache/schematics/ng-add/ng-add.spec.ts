import { TestWorkspace } from '../testing/test-workspace';

const PROVIDERS = 'provideBuildCache(withWorkerCompiler(), withIndexedDbStore())';
const CONFIG = '/projects/shop/src/app/app.config.ts';
const checkOf = (tsconfig: string) => `angular-build-cache build -p ${tsconfig} --noEmit`;
const SHOP_CHECK = checkOf('projects/shop/tsconfig.app.json');

let workspace: TestWorkspace;
beforeEach(async () => {
  workspace = await TestWorkspace.create();
});

describe('ng add', () => {
  beforeEach(() => workspace.generate('application', { name: 'shop' }));

  it('adds a type-check script, and changes no other file', async () => {
    const before = workspace.contents();
    await workspace.ngAdd();
    expect(workspace.manifest()['scripts']).toMatchObject({ typecheck: SHOP_CHECK });
    expect(workspace.contents()).toEqual({ ...before, '/package.json': expect.any(String) });
    await workspace.expectNoChangeFrom({});
  });

  it('has the scripts that build, serve and test go through the cache, and says which', async () => {
    await workspace.ngAdd();
    expect(workspace.manifest()['scripts']).toMatchObject({
      ng: 'ng',
      start: 'angular-build-cache ng serve',
      build: 'angular-build-cache ng build',
      watch: 'angular-build-cache ng build --watch --configuration development',
      test: 'angular-build-cache ng test',
    });
    expect(workspace.notes).toContainEqual(
      expect.stringContaining('"start", "build", "watch", "test"'),
    );
  });

  it('turns quick sizes on beside other settings, and says so', async () => {
    workspace.updateManifest({ 'angular-build-cache': { explain: true } });
    await workspace.ngAdd();
    expect(workspace.manifest()['angular-build-cache']).toEqual({ explain: true, sizes: 'quick' });
    expect(workspace.notes).toContainEqual(expect.stringContaining('Quick sizes are on'));
  });

  it('keeps the sizes that the workspace has chosen', async () => {
    workspace.updateManifest({ 'angular-build-cache': { sizes: 'exact' } });
    await workspace.ngAdd();
    expect(workspace.manifest()['angular-build-cache']).toEqual({ sizes: 'exact' });
    expect(workspace.notes.join()).not.toContain('sizes');
  });

  it.each(['quick', null, []])('refuses %j for the settings', async (settings) => {
    workspace.updateManifest({ 'angular-build-cache': settings });
    await expect(workspace.ngAdd()).rejects.toThrow('must be an object of settings');
  });

  it.each([
    ['npm', {}],
    ['pnpm', { '/pnpm-lock.yaml': '' }],
    ['bun', { '/bun.lock': '' }],
    ['yarn', { '/package.json': '{ "packageManager": "yarn@4.0.0" }', '/package-lock.json': '' }],
    ['pnpm', { '/nx.json': '{ "cli": { "packageManager": "pnpm" } }', '/yarn.lock': '' }],
  ])('speaks of %s, given %j', async (manager, files) => {
    workspace.write(files);
    await workspace.ngAdd();
    expect(workspace.notes).toContainEqual(expect.stringContaining(`"${manager} run typecheck"`));
  });

  it('leaves those scripts alone with --skip-scripts', async () => {
    const before = workspace.manifest()['scripts'];
    await workspace.ngAdd({ skipScripts: true });
    expect(workspace.manifest()['scripts']).toEqual({ ...before, typecheck: SHOP_CHECK });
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
    workspace.tree.overwrite(
      '/package.json',
      JSON.stringify({ ...workspace.manifest(), scripts: scriptsWith('') }),
    );
    await workspace.ngAdd();
    expect(workspace.manifest()['scripts']).toMatchObject(scriptsWith('angular-build-cache '));
    await workspace.expectNoChangeFrom({});
  });

  it('checks every application, including one added since the last run', async () => {
    await workspace.ngAdd();
    await workspace.generate('application', { name: 'admin' });
    await workspace.generate('library', { name: 'kit' });
    await workspace.ngAdd();
    expect(workspace.manifest()['scripts']['typecheck']).toBe(
      `${SHOP_CHECK} && ${checkOf('projects/admin/tsconfig.app.json')}`,
    );
  });

  it('checks only the project that is named, which may be a library', async () => {
    await workspace.generate('library', { name: 'kit' });
    await workspace.ngAdd({ project: 'kit' });
    expect(workspace.manifest()['scripts']['typecheck']).toBe(
      checkOf('projects/kit/tsconfig.lib.json'),
    );
  });

  it("leaves the workspace's own typecheck script alone", async () => {
    workspace.replaceIn('/package.json', '"ng": "ng"', '"typecheck": "tsc"');
    await workspace.ngAdd();
    expect(workspace.manifest()['scripts']).toMatchObject({
      typecheck: 'tsc',
      'typecheck:cached': SHOP_CHECK,
    });
    await workspace.expectNoChangeFrom({});
  });

  it('recognises its script after it was renamed and given flags', async () => {
    await workspace.ngAdd();
    workspace.replaceIn('/package.json', /"typecheck": "(.*)"/, '"check": "$1 --explain"');
    await workspace.expectNoChangeFrom({});
  });

  it('quotes a path with a space', async () => {
    workspace.tree.rename('/projects/shop/tsconfig.app.json', '/projects/shop/my app.json');
    workspace.replaceIn('/angular.json', 'tsconfig.app.json', 'my app.json');
    await workspace.ngAdd();
    expect(workspace.manifest()['scripts']['typecheck']).toBe(
      checkOf('"projects/shop/my app.json"'),
    );
  });

  it('lists the projects when the one named does not exist', async () => {
    await expect(workspace.ngAdd({ project: 'shpo' })).rejects.toThrow(
      /no project "shpo".*: shop\./,
    );
  });

  it('names a project without a tsconfig', async () => {
    workspace.replaceIn('/angular.json', /"tsConfig": ".*app.json",/, '');
    await expect(workspace.ngAdd()).rejects.toThrow('the build target of "shop" names no tsConfig');
  });

  it('names a tsconfig that does not exist', async () => {
    workspace.tree.delete('/projects/shop/tsconfig.app.json');
    await expect(workspace.ngAdd()).rejects.toThrow(
      /projects\/shop\/tsconfig.app.json.*does not exist/,
    );
  });
});

describe('ng add --worker', () => {
  beforeEach(() => workspace.generate('application', { name: 'shop' }));

  it('adds the providers, the assets and the bundler that makes them', async () => {
    const projects = workspace.tree.readText('/angular.json');
    await workspace.ngAdd({ worker: true });

    expect(workspace.tree.readText(CONFIG)).toContain(PROVIDERS);
    expect(workspace.tree.readText(CONFIG)).toContain("from 'angular-build-cache/browser'");
    expect(workspace.manifest()['scripts']).toMatchObject({
      typecheck: SHOP_CHECK,
      'build-cache:assets':
        'angular-build-cache assets --out projects/shop/public/angular-build-cache',
      prestart: 'npm run build-cache:assets',
      prebuild: 'npm run build-cache:assets',
      prewatch: 'npm run build-cache:assets',
    });
    expect(workspace.manifest()['devDependencies']).toHaveProperty('esbuild');
    expect(workspace.runner.tasks.map(({ name }) => name)).toEqual(['node-package']);
    expect(workspace.tree.readText('/.gitignore')).toMatch(
      /^\/projects\/shop\/public\/angular-build-cache$/m,
    );
    expect(workspace.tree.readText('/angular.json')).toBe(projects);
    await workspace.expectNoChangeFrom({ worker: true });
  });

  it('finds the providers of an application that names no entry file', async () => {
    workspace.replaceIn('/angular.json', /"browser": ".*",/, '');
    await workspace.ngAdd({ worker: true });
    expect(workspace.tree.readText(CONFIG)).toContain(PROVIDERS);
  });

  it('keeps what already runs before a build', async () => {
    workspace.replaceIn('/package.json', '"ng": "ng"', '"prebuild": "eslint ."');
    await workspace.ngAdd({ worker: true });
    expect(workspace.manifest()['scripts']['prebuild']).toBe(
      'eslint . && npm run build-cache:assets',
    );
  });

  it('runs the assets once before a build, after a change of package manager', async () => {
    workspace.write({ '/yarn.lock': '' });
    await workspace.ngAdd({ worker: true });
    expect(workspace.manifest()['scripts']['prebuild']).toBe('yarn run build-cache:assets');
    workspace.tree.delete('/yarn.lock');
    await workspace.expectNoChangeFrom({ worker: true });
  });

  it('has the assets served by an application without a public folder', async () => {
    workspace.replaceIn(
      '/angular.json',
      /"assets": \[[^\]]*\]/,
      '"assets": ["projects/shop/src/assets"]',
    );
    await workspace.ngAdd({ worker: true });
    expect(workspace.tree.readJson('/angular.json')).toHaveProperty(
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
    await workspace.expectNoChangeFrom({ worker: true });
  });

  it('says what to add to a provideBuildCache call that is already there', async () => {
    workspace.replaceIn(CONFIG, 'providers: [', 'providers: [provideBuildCache(), ');
    const config = workspace.tree.readText(CONFIG);
    await workspace.ngAdd({ worker: true });
    expect(workspace.tree.readText(CONFIG)).toBe(config);
    expect(workspace.warnings).toEqual([
      expect.stringMatching(/withWorkerCompiler.*app\.config\.ts/),
    ]);
  });

  it('sets up only the application named, also one with an NgModule', async () => {
    await workspace.generate('application', { name: 'admin', standalone: false });
    await workspace.ngAdd({ worker: true, project: 'admin' });
    expect(workspace.tree.readText('/projects/admin/src/app/app-module.ts')).toContain(PROVIDERS);
    expect(workspace.tree.readText(CONFIG)).not.toContain('provideBuildCache');
    await workspace.expectNoChangeFrom({ worker: true, project: 'admin' });
  });

  it('asks which of several applications is meant', async () => {
    await workspace.generate('application', { name: 'admin' });
    await expect(workspace.ngAdd({ worker: true })).rejects.toThrow(
      '--project with one of: shop, admin.',
    );
  });

  it('refuses a library', async () => {
    await workspace.generate('library', { name: 'kit' });
    await expect(workspace.ngAdd({ worker: true, project: 'kit' })).rejects.toThrow(
      '"kit" is a library',
    );
  });
});

describe('ng add in a workspace of libraries alone', () => {
  beforeEach(() => workspace.generate('library', { name: 'kit' }));

  it('caches the scripts, and adds no type check', async () => {
    await workspace.ngAdd();
    expect(workspace.manifest()['scripts']['build']).toBe('angular-build-cache ng build');
    expect(workspace.manifest()['scripts']).not.toHaveProperty('typecheck');
  });

  it('refuses --worker', async () => {
    await expect(workspace.ngAdd({ worker: true })).rejects.toThrow('the workspace has none');
  });
});
