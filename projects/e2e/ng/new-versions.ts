import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { QUICK, shop } from './apps';
import { assertHas, CACHED, copyBuilder, inWorkspace, type Run } from './workspace';

const BUILD = 'build -c development';
const notCachedIn = ({ lines }: Run): string[] => lines.filter((it) => it.startsWith('not cached'));

export const NEW_VERSIONS: Record<string, () => Promise<void>> = {
  'verifies a new minor version of the CLI once, and goes by what it found': () =>
    inWorkspace(shop(QUICK), async (workspace) => {
      const builder = copyBuilder(workspace);
      const manifest = JSON.parse(readFileSync(`${builder}/package.json`, 'utf8'));
      const major = parseInt(manifest.version);
      const install = (version: string) =>
        workspace.write({ [`${builder}/package.json`]: JSON.stringify({ ...manifest, version }) });
      const buildCached = () => workspace.run([...CACHED, ...BUILD.split(' ')]);

      install(`${major}.98.0`);
      assert.match((await buildCached()).lines[0], /^verified: @angular\/build \d+\.98\.0 is new/);
      assert.match((await buildCached()).lines.join(), /^0 compiled, 0 checked[^,]*,[^,]*$/);

      // Its shapes are as expected, but it emits something else.
      install(`${major}.99.0`);
      workspace.edit(
        `${builder}/src/tools/angular/compilation/aot-compilation.js`,
        'return emittedFiles.values();',
        `return [...emittedFiles.values()].map((it) => ({ ...it, contents: 'console.log("novel");' + it.contents }));`,
      );
      const first = await workspace.compare(BUILD, { isCached: false });
      for (const run of [first, await buildCached()]) {
        assertHas(run, 'novel');
        assert.deepEqual([run.status, run.lines], [0, notCachedIn(run)]);
        assert.match(run.lines.join('\n'), /^.*\.99\.0, which compiles differently$/);
      }
    }),
};
