import assert from 'node:assert/strict';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { setTimeout as delay } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { shop } from './apps';
import {
  assertAlike,
  CACHED,
  COMMAND,
  copyBuilder,
  inWorkspace,
  LIBRARY,
  PLAIN,
  SETTLING_MILLISECONDS,
  Workspace,
} from './workspace';

const BUILD = ['build', '-c', 'development'];
const REGISTER = `--import ${pathToFileURL(join(LIBRARY, 'bin/register.mjs'))}`;
const MODULES = ['src/app.ts', 'src/badge.ts', 'src/main.ts', 'src/rate.ts'];

/** Builds as Nx does: in its own process, which it ends at once. */
const RUN_BUILDER = `
const ofCli = require('node:module').createRequire(require.resolve('@angular/cli/package.json'));
const { Architect } = ofCli('@angular-devkit/architect');
const { WorkspaceNodeModulesArchitectHost } = ofCli('@angular-devkit/architect/node');
const { json, workspaces } = ofCli('@angular-devkit/core');
const { NodeJsSyncHost } = ofCli('@angular-devkit/core/node');
(async () => {
  const files = workspaces.createWorkspaceHost(new NodeJsSyncHost());
  const { workspace } = await workspaces.readWorkspace('angular.json', files);
  const registry = new json.schema.CoreSchemaRegistry();
  registry.addPostTransform(json.schema.transforms.addUndefinedObjectDefaults);
  const architect = new Architect(new WorkspaceNodeModulesArchitectHost(workspace, process.cwd()), registry);
  const run = await architect.scheduleTarget({ project: 'shop', target: 'build', configuration: 'development' });
  process.exit((await run.result).success ? 0 : 1);
})();`;

async function assertLeftToCli(workspace: Workspace, cause: RegExp): Promise<void> {
  const { lines } = await workspace.compare(BUILD.join(' '), { isCached: false });
  assert.equal(lines.length, 1);
  assert.match(lines[0], cause);
}

export const SETTINGS = {
  'says what it did and why, verifies it, and keeps a folder that survives the plain ng': () =>
    inWorkspace(shop(), async (workspace) => {
      const { lines } = await workspace.run([...CACHED, ...BUILD]);
      assert.match(lines.join('\n'), /^4 compiled, 4 checked, 0 reused in \d+ ms$/);
      workspace.edit('src/rate.ts', '1.25', '1.5');
      const env = { ANGULAR_BUILD_CACHE_EXPLAIN: '1', ANGULAR_BUILD_CACHE_VERIFY: '1' };
      assert.match(
        (await workspace.compare(BUILD.join(' '), { env })).lines.join('\n'),
        /`src\/rate.ts` was edited\n1 compiled, 1 checked, 3 reused.*\nverified/,
      );

      const folder = join(workspace.root, '.angular/angular-build-cache');
      assert.equal(readFileSync(join(folder, '.gitignore'), 'utf8'), '*\n');
      const { messages } = await workspace.run([COMMAND, 'clean']);
      assert.match(messages[0], /^Removed [1-9]/);
      assert.ok(messages[0].endsWith(folder));
    }),

  'is turned off or required by package.json, and a variable wins': () =>
    inWorkspace(shop(), async (workspace) => {
      workspace.write({ 'package.json': '{ "angular-build-cache": { "mode": "off" } }' });
      const off = await workspace.run([...CACHED, ...BUILD], { NODE_OPTIONS: REGISTER });
      assert.deepEqual([off.status, off.lines, workspace.reports()], [0, [], []]);
      assert.ok(!existsSync(join(workspace.root, '.angular/angular-build-cache')));

      const required = (env = {}) =>
        workspace.run([...CACHED, ...BUILD], { ANGULAR_BUILD_CACHE_MODE: 'required', ...env });
      assert.deepEqual([(await required()).status, workspace.compiled()], [0, MODULES]);
      for (const [env, cause] of [
        [{ ANGULAR_BUILD_CACHE_SIZE: 'quick' }, /^warning: .*_SIZE is no setting/],
        [{ ANGULAR_BUILD_CACHE_MAX_MODULES: '2' }, /^not cached.* more than 2 modules/],
      ] as const) {
        const { status, lines } = await required(env);
        assert.deepEqual([status, lines[1]], [1, 'the mode is "required", so the exit code is 1']);
        assert.match(lines[0], cause);
      }
    }),

  'keeps after a prune what the next edit needs, though the last build bundled nothing': () =>
    inWorkspace(shop(), async (workspace) => {
      for (const args of [BUILD, ['build'], ['build']]) await workspace.run([...CACHED, ...args]);
      const pruned = await workspace.run([COMMAND, 'prune', '--keep-builds', '1']);
      assert.match(pruned.messages[0], /^Removed [1-9]/);
      workspace.edit('src/rate.ts', '1.25', '1.5');
      await workspace.run([...CACHED, 'build']);
      const { compile, transform } = workspace.reports()[0].stages;
      assert.equal(compile.misses, 1);
      assert.ok(transform.misses <= 1 && transform.hits > 0, JSON.stringify(transform));
      const { messages } = await workspace.run([COMMAND, 'stats']);
      assert.match(messages.join('\n'), /shop +- +3 +58% +0% +[\d.]+ s +-?[\d.]+ s/);
    }),

  'fills a signed remote store, from which a checkout at another path compiles nothing':
    async () => {
      const values = new Map<string, Buffer>();
      const server = createServer(async (request, response) => {
        if (request.method === 'PUT') values.set(request.url!, await buffer(request));
        response.writeHead(values.has(request.url!) ? 200 : 404).end(values.get(request.url!));
      });
      await once(server.listen(0, '127.0.0.1'), 'listening');
      const ANGULAR_BUILD_CACHE_REMOTE = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
      const remote = { ANGULAR_BUILD_CACHE_REMOTE, CI: 'true', no_proxy: '127.0.0.1' };
      await inWorkspace(shop(), async (writer) => {
        const { messages } = await writer.run([COMMAND, 'keygen']);
        const [publicKey, signingKey] = messages.map((line) =>
          Object.fromEntries([line.split('=')]),
        );
        const env = { ...remote, ...signingKey, ANGULAR_BUILD_CACHE_REMOTE_WRITE: '1' };
        assert.equal((await writer.run([...CACHED, 'build'], env)).lines.length, 1);
        await inWorkspace(shop(), async (reader) => {
          const { lines } = await reader.compare('build', { env: { ...remote, ...publicKey } });
          assert.match(lines.join('\n'), /^0 compiled, 0 checked, 4 reused in \d+ ms$/);
        });
      }).finally(() => server.close());
    },

  'caches through register, in any process and for the copy of the builder that it loads': () =>
    inWorkspace({ ...shop(), 'build.cjs': RUN_BUILDER }, async (workspace) => {
      copyBuilder(workspace);
      const env = { NODE_OPTIONS: REGISTER };
      assert.equal((await workspace.run(['build.cjs'], env)).status, 0);
      assert.deepEqual(workspace.compiled(), MODULES);

      const plain = await workspace.run([...PLAIN, ...BUILD]);
      // With the command as well, it still compiles once.
      for (const ng of [PLAIN, CACHED]) {
        assertAlike(await workspace.run([...ng, ...BUILD], env), plain);
        assert.deepEqual(
          workspace.reports().map(({ compiled }) => compiled),
          [[]],
        );
      }
    }),

  'leaves just-in-time mode to the CLI': () =>
    inWorkspace(shop({ aot: false }), (it) => assertLeftToCli(it, /just in time/)),

  'takes the records of the workspace from a folder inside it, in spite of a wrong setting': () =>
    inWorkspace(shop(), async (workspace) => {
      await workspace.run([...CACHED, ...BUILD]);
      const inside = new Workspace(join(workspace.root, 'src'));
      const { lines } = await inside.run([...CACHED, ...BUILD], {
        ANGULAR_BUILD_CACHE_REMOTE: 'x',
      });
      assert.match(
        lines.join('\n'),
        /^warning: ANGULAR_BUILD_CACHE_REMOTE .*\n0 compiled, 0 checked/,
      );
      const { messages } = await inside.run([COMMAND, 'clean']);
      assert.ok(messages[0].endsWith(join(workspace.root, '.angular/angular-build-cache')));
    }),

  'takes up the cache again after a build that it left to the CLI': () =>
    inWorkspace(shop(), async (workspace) => {
      const watcher = workspace.start([...CACHED, ...BUILD, '--watch']);
      await watcher.prints(/Output location/);
      await delay(SETTLING_MILLISECONDS);
      const refused = watcher.prints(/not cached[^]*Output location/);
      workspace.write({ 'src/odd.html.css': '' });
      workspace.edit('src/app.ts', './app.html', './odd.html.css');
      await refused;
      await delay(SETTLING_MILLISECONDS);
      const cached = watcher.prints(/0 compiled, 0 checked[^]*Output location/);
      workspace.edit('src/app.ts', './odd.html.css', './app.html');
      await cached;
    }),

  'leaves a builder of an unknown version or shape to the CLI': () =>
    inWorkspace(shop(), async (workspace) => {
      const builder = copyBuilder(workspace);
      const { version } = JSON.parse(readFileSync(`${builder}/package.json`, 'utf8'));
      const unknown = '99.0.0';
      workspace.edit(
        `${builder}/package.json`,
        `"version": "${version}"`,
        `"version": "${unknown}"`,
      );
      await assertLeftToCli(workspace, /does not know @angular\/build 99\.0\.0/);

      // A new minor version is put on trial only if its shapes are as expected.
      workspace.edit(`${builder}/package.json`, unknown, version.replace(/\..*/, '.99.0'));
      const candidates = `${builder}/src/tools/angular/compilation/hmr-candidates.js`;
      workspace.edit(candidates, 'exports.collectHmrCandidates =', 'exports.renamed =');
      await assertLeftToCli(workspace, /changed its shape \(collectHmrCandidates\)/);
    }),

  'passes other commands, wrong flags and signals on': () =>
    inWorkspace(shop(), async (workspace) => {
      const { lines } = await workspace.compare('config version', { isCached: false });
      assert.deepEqual([lines, existsSync(join(workspace.root, '.angular'))], [[], false]);
      await workspace.compare('build --fast', { isCached: false, status: 1 });
      const ends = [];
      for (const ng of [PLAIN, CACHED]) {
        const watcher = workspace.start([...ng, ...BUILD, '--watch']);
        await watcher.prints(/Output location/);
        ends.push(await watcher.stop('SIGTERM'));
      }
      assert.equal(ends[1], ends[0]);
    }),

  'says so where no CLI is installed': () =>
    inWorkspace(shop(), async (workspace) => {
      workspace.remove('../node_modules');
      const { status, lines } = await workspace.run([...CACHED, 'build']);
      assert.equal(status, 2);
      assert.match(lines[0], /the Angular CLI is not installed/);
    }),
};
