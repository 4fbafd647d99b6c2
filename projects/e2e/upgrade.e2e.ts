import { cpSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { scratchFolder, writeFiles } from '../angular-build-cache/testing/disk/scratch';
import { shop } from './ng/apps';
import { assertAlike, copyBuilder, inWorkspace, PLAIN, type Workspace } from './ng/workspace';
import { DIST, manifestIn, packLibrary } from './support/library';
import { run } from './support/run';

type Versions = Record<string, string>;

const FUTURE = '99.0.0';
const { peerDependencies } = JSON.parse(readFileSync(join(DIST, 'package.json'), 'utf8')) as {
  peerDependencies: object;
};
const PEERS = Object.keys(peerDependencies);

/** Resolves to the tarballs of packages that have nothing but these manifests. */
async function packStubs(manifests: readonly object[]): Promise<string[]> {
  const folder = scratchFolder();
  const stubs = manifests.map((manifest, index) => {
    writeFiles(folder, { [`stub${index}/package.json`]: JSON.stringify(manifest) });
    return `./stub${index}`;
  });
  const { stdout } = await run(folder, ['npm', 'pack', '--silent', ...stubs]);
  return stdout
    .trim()
    .split('\n')
    .map((name) => join(folder, name));
}

/** Installs the tarball beside the peers of today, and updates those. Resolves to what `npm ci` installs. */
async function update(versions: Versions, tarball: string): Promise<Versions> {
  const folder = scratchFolder();
  const npm = (...args: string[]) => run(folder, ['npm', '--strict-peer-deps', ...args]);
  const names = Object.keys(versions);
  const versionsIn = (project: string): Versions =>
    Object.fromEntries(
      names.map((name) => [name, manifestIn(join(project, 'node_modules', name)).version]),
    );
  const stubsOf = (given: Versions) =>
    packStubs(names.map((name) => ({ name, version: given[name] })));

  writeFiles(folder, { 'package.json': '{}' });
  await npm('install', tarball, ...(await stubsOf(versionsIn('.'))));
  // As `ng update` does it: it edits the manifest, and leaves the rest to an install.
  const stubs = await stubsOf(versions);
  await npm(
    'pkg',
    'set',
    ...names.map((name, index) => `dependencies[${name}]=file:${stubs[index]}`),
  );
  await npm('install');
  await npm('ci');
  return versionsIn(folder);
}

describe('npm', () => {
  it.each([
    ['a new major', FUTURE],
    ['a prerelease', `${FUTURE}-next.1`],
  ])('updates to %s of Angular, and a new major of every other peer', async (_, angular) => {
    const versions = Object.fromEntries(
      PEERS.map((name) => [name, name.startsWith('@angular/') ? angular : FUTURE]),
    );
    expect(await update(versions, await packLibrary())).toEqual(versions);
  });

  it('would refuse such an update for a package with a closed range', async () => {
    const [closed] = await packStubs([
      { name: 'closed', version: '1.0.0', peerDependencies: { '@angular/core': '<99' } },
    ]);
    await expect(update({ '@angular/core': FUTURE }, closed)).rejects.toThrow(
      /ERESOLVE[^]*@angular\/core@99/,
    );
  });
});

/** Each keeps the code of today under a new number, so that the plain CLI still builds. */
const UPDATES: Record<string, (workspace: Workspace, builder: string) => void> = {
  '@angular/build': (workspace, builder) =>
    workspace.edit(
      `${builder}/package.json`,
      `"version": "${manifestIn(builder).version}"`,
      `"version": "${FUTURE}"`,
    ),
  typescript: (workspace) =>
    workspace.write({
      'node_modules/typescript/package.json': JSON.stringify({
        name: 'typescript',
        version: FUTURE,
      }),
      'node_modules/typescript/index.js': `module.exports = require(${JSON.stringify(resolve('node_modules/typescript'))});`,
    }),
};

it.each(Object.keys(UPDATES))('ng steps aside with one line for a new major of %s', (name) =>
  inWorkspace(shop(), async (workspace) => {
    const library = join(workspace.root, 'node_modules/angular-build-cache');
    cpSync(DIST, library, { recursive: true });
    UPDATES[name](workspace, copyBuilder(workspace));

    const build = ['build', '-c', 'development'];
    const plain = await workspace.run([...PLAIN, ...build]);
    const cached = await workspace.run([
      join(library, 'bin/angular-build-cache.mjs'),
      'ng',
      ...build,
    ]);
    expect(plain.status).toBe(0);
    assertAlike(cached, plain);
    expect(cached.lines).toEqual([expect.stringMatching(`^not cached.*${name}.* ${FUTURE}`)]);
  }),
);
