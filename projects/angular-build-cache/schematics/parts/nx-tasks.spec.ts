import { TestWorkspace } from '../testing/test-workspace';

// Nx shows its projects to a schematic as an angular.json. projects/e2e/nx.e2e.ts runs the real one.

const HOOK = '--import angular-build-cache/register';
const HEAP = '--max-old-space-size=8192';

let workspace: TestWorkspace;
beforeEach(async () => {
  workspace = await TestWorkspace.create();
  await workspace.generate('application', { name: 'shop' });
  workspace.write({ '/nx.json': '{ /* Comments are allowed here. */ }' });
});

const envFiles = () => workspace.tree.files.filter((path) => path.includes('.env')).sort();

describe('ng add under Nx', () => {
  it('hooks the targets that Angular runs, and no others', async () => {
    workspace.replaceIn(
      '/angular.json',
      '"serve": {',
      '"lint": { "builder": "@nx/eslint:lint" }, "preview": {',
    );
    await workspace.ngAdd();
    expect(envFiles()).toEqual(['/.env.build', '/.env.preview', '/.env.serve', '/.env.test']);
    expect(workspace.tree.readText('/.env.preview')).toContain(`\nNODE_OPTIONS=${HOOK}\n`);
    expect(workspace.warnings).toEqual([]);
    await workspace.expectNoChangeFrom({});
  });

  it('hooks none with --skip-scripts', async () => {
    await workspace.ngAdd({ skipScripts: true });
    expect(envFiles()).toEqual([]);
  });

  it('checks Angular applications alone, by the paths that Nx means', async () => {
    const server =
      '"api": { "root": "api", "projectType": "application", "architect": { "build": { "builder": "@nx/js:tsc", "options": { "tsConfig": "tsconfig.json" } } } },';
    workspace.replaceIn(
      '/angular.json',
      'projects/shop/tsconfig.app',
      '{projectRoot}/tsconfig.app',
    );
    workspace.replaceIn('/angular.json', '"projects": {', `$& ${server}`);
    await workspace.ngAdd();
    expect(workspace.manifest()['scripts']['typecheck']).toBe(
      'angular-build-cache build -p projects/shop/tsconfig.app.json --noEmit',
    );
  });

  it.each([
    ['/.env.build', `A=1\r\nexport NODE_OPTIONS="${HEAP}" # More\r\n`, `="${HEAP} ${HOOK}" # More`],
    ['/.env.build', `NODE_OPTIONS=${HEAP} # More`, `=${HEAP} ${HOOK} # More`],
    ['/.env.build', '# NODE_OPTIONS=--inspect\nA=1\n', `\nNODE_OPTIONS=${HOOK}\n`],
    ['/.env', `SECRET=1\nNODE_OPTIONS='${HEAP}'\n`, `\nNODE_OPTIONS=${HEAP} ${HOOK}\n`],
  ])('keeps what %s sets in %j, and remove restores it', async (path, text, expected) => {
    workspace.write({ [path]: text });
    await workspace.expectRoundTrip();
    await workspace.ngAdd();
    expect(workspace.tree.readText('/.env.build')).toContain(expected);
    expect(workspace.tree.readText('/.env.build')).not.toContain('SECRET');
    expect(workspace.warnings).toEqual([]);
  });

  it("says what --worker cannot do for an executor of Nx's own", async () => {
    workspace.replaceIn('/angular.json', '@angular/build:application', '@nx/angular:application');
    await workspace.ngAdd({ worker: true });
    expect(workspace.warnings).toEqual([
      expect.stringMatching(/^Add provideBuildCache.* to the providers of "shop"/),
      'Run "npm run build-cache:assets" before Nx builds "shop".',
    ]);
  });

  it('warns of each thing that would keep the hook from a task', async () => {
    const options = `NODE_OPTIONS=${HEAP}`;
    workspace.write({
      '/.gitignore': '.env*\n!.env.serve\n!/.env.test\n',
      '/.env.production': options,
      '/.env.lint': options,
      '/projects/shop/.env': options,
    });
    workspace.replaceIn('/angular.json', '"serve": {', '"serve:ssr": {');
    await workspace.ngAdd();
    expect(workspace.warnings).toEqual([
      expect.stringContaining('"serve:ssr" is not cached'),
      expect.stringContaining('Git ignores .env.build,'),
      expect.stringMatching(/^\.env\.production also sets NODE_OPTIONS/),
      expect.stringMatching(/^projects\/shop\/\.env also sets NODE_OPTIONS/),
    ]);
  });
});

it('remove keeps the variables and options that were added beside the hook', async () => {
  await workspace.ngAdd();
  workspace.replaceIn('/.env.build', HOOK, `${HOOK} ${HEAP}`);
  workspace.replaceIn('/.env.serve', 'NODE_OPTIONS', 'PORT=4300\n$&');
  await workspace.remove();
  expect(envFiles().map((path) => workspace.tree.readText(path))).toEqual([
    `NODE_OPTIONS=${HEAP}\n`,
    'PORT=4300\n',
  ]);
});
