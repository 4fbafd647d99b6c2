import { TestWorkspace } from '../testing/test-workspace';

const CONFIG = '/projects/shop/src/app/app.config.ts';
const ASSETS = 'projects/shop/public/angular-build-cache';

let workspace: TestWorkspace;
beforeEach(async () => {
  workspace = await TestWorkspace.create();
  await workspace.generate('application', { name: 'shop' });
});

const scripts = () => workspace.manifest()['scripts'];
const setScripts = (more: object) =>
  workspace.updateManifest({ scripts: { ...scripts(), ...more } });

describe('remove restores every byte', () => {
  it.each([{}, { skipScripts: true }, { worker: true }])(
    'after ng add with %j',
    async (options) => {
      await workspace.expectRoundTrip(options);
      expect(workspace.warnings).toEqual([]);
      expect(workspace.notes).toEqual([
        expect.stringContaining('"npm uninstall angular-build-cache"'),
      ]);
    },
  );

  it('of scripts and settings that were there before', async () => {
    setScripts({
      typecheck: 'tsc',
      prebuild: 'eslint .',
      all: `CI=1 npx ng build && concurrently "ng serve" 'ng t'`,
      hint: 'echo "run; angular-build-cache ng build"',
      '//': ['a comment'],
    });
    workspace.updateManifest({ 'angular-build-cache': { explain: true } });
    await workspace.expectRoundTrip({ worker: true });
    expect(workspace.warnings).toEqual([
      'Edit the scripts that still use angular-build-cache: "hint".',
      'Delete your settings under "angular-build-cache" in package.json.',
    ]);
  });

  it('of files with tabs and the line ends of Windows, under pnpm', async () => {
    for (const path of ['/package.json', '/.gitignore', CONFIG])
      workspace.replaceIn(path, /\n/g, '\r\n');
    workspace.write({ '/pnpm-lock.yaml': 'angular-build-cache: {}' });
    await workspace.expectRoundTrip({ worker: true });
    workspace.replaceIn('/package.json', / {2}/g, '\t');
    await workspace.expectRoundTrip();
    expect(workspace.warnings).toEqual([]);
    expect(workspace.notes).toEqual([expect.stringContaining('"pnpm remove angular-build-cache"')]);
  });

  it('of a second application, with an NgModule, in a workspace without .gitignore', async () => {
    await workspace.generate('application', { name: 'admin', standalone: false });
    workspace.tree.delete('/.gitignore');
    await workspace.expectRoundTrip({ worker: true, project: 'admin' });
  });

  it('of an application that had no provider', async () => {
    workspace.replaceIn(CONFIG, /providers: \[[^\]]*\]/, 'providers: []');
    await workspace.expectRoundTrip({ worker: true });
  });
});

describe('remove', () => {
  it('takes the assets out of a build that had no public folder', async () => {
    workspace.replaceIn('/angular.json', /"assets": \[[^\]]*\]/, '"assets": ["src/assets"]');
    const before = workspace.tree.readJson('/angular.json');
    await workspace.ngAdd({ worker: true });
    await workspace.remove();
    expect(workspace.tree.readJson('/angular.json')).toEqual(before);
  });

  it('undoes what version 0.1.0 wrote, which said npm under any package manager', async () => {
    workspace.write({ '/yarn.lock': '' });
    const before = workspace.contents();
    setScripts({
      build: 'angular-build-cache ng build',
      typecheck: 'angular-build-cache build -p projects/shop/tsconfig.app.json --noEmit',
      'build-cache:assets': `angular-build-cache assets --out ${ASSETS}`,
      prebuild: 'npm run build-cache:assets',
    });
    workspace.replaceIn(
      '/.gitignore',
      /$/,
      `\n# Made by "npm run build-cache:assets"\n/${ASSETS}\n`,
    );
    await workspace.remove();
    expect(workspace.manifest()).toEqual(JSON.parse(before['/package.json']));
    expect(workspace.tree.readText('/.gitignore')).toBe(before['/.gitignore']);
  });

  it('finds the providers after a formatter has broken their lines', async () => {
    await workspace.ngAdd({ worker: true });
    const call = 'provideBuildCache(\n  withWorkerCompiler(),\n  withIndexedDbStore(),\n)';
    workspace.replaceIn(
      CONFIG,
      /providers: \[[^\]]*\]/,
      `providers: [\n// Ours\n${call},\nlast(),\n]`,
    );
    await workspace.remove();
    expect(workspace.tree.readText(CONFIG)).toContain('providers: [\n// Ours\nlast(),\n]');
    expect(workspace.tree.readText(CONFIG)).not.toContain('angular-build-cache');
  });

  it('keeps flags and commands that were added to a script, and names what breaks', async () => {
    await workspace.ngAdd();
    setScripts({
      build: `${scripts()['build']} --stats-json`,
      ci: 'npm run typecheck && npm test',
    });
    await workspace.remove();
    expect(scripts()['build']).toBe('ng build --stats-json');
    expect(workspace.warnings).toEqual([
      'Edit the scripts that run "typecheck", which is gone: "ci".',
    ]);
  });

  it('leaves all that was edited since, and names it on each run', async () => {
    await workspace.ngAdd({ worker: true, skipScripts: true });
    workspace.replaceIn('/package.json', '--noEmit', '--noEmit --explain');
    workspace.replaceIn('/package.json', `--out ${ASSETS}`, `--out ${ASSETS} --sass`);
    workspace.replaceIn('/package.json', '"quick"', '"exact"');
    workspace.replaceIn(CONFIG, 'withIndexedDbStore()', 'withIndexedDbStore({ name: "own" })');
    workspace.write({ '/.github/workflows/ci.yml': 'run: npx angular-build-cache stats' });
    workspace.replaceIn('/angular.json', '"projects/shop/public"', `"${ASSETS}"`);
    const edited = workspace.contents();
    await workspace.remove();
    expect(workspace.contents()).toEqual(edited);
    expect(workspace.warnings).toEqual([
      'Edit the scripts that still use angular-build-cache: "typecheck", "build-cache:assets".',
      'Delete your settings under "angular-build-cache" in package.json.',
      'Edit the projects whose targets still name angular-build-cache: "shop".',
      `Edit the files that still name angular-build-cache: ${CONFIG.slice(1)}, .github/workflows/ci.yml.`,
    ]);
  });

  it('keeps esbuild once the workspace uses it, and asks to delete the written assets', async () => {
    await workspace.ngAdd({ worker: true });
    workspace.write({
      '/tools/pack.mjs': `import { build } from 'esbuild';`,
      [`/${ASSETS}/worker.js`]: '',
    });
    await workspace.remove();
    expect(workspace.manifest()['devDependencies']).toHaveProperty('esbuild');
    expect(workspace.warnings).toEqual([expect.stringContaining(`Delete ${ASSETS},`)]);
  });
});
