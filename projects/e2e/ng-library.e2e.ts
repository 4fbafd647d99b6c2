import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { CLEAN } from './ng/libraries';
import { assertAlike, assertHas, CACHED, inWorkspace, type Run } from './ng/workspace';

const SOURCE = 'projects/angular-build-cache';
const BUILD = [...CACHED, 'build', 'angular-build-cache'];

it("builds this repository's own library as the plain ng does", () => {
  const files = ['angular.json', 'package.json', 'tsconfig.json'];
  const settings = Object.fromEntries(files.map((it) => [it, readFileSync(it, 'utf8')]));
  return inWorkspace(settings, async (workspace) => {
    cpSync(SOURCE, join(workspace.root, SOURCE), { recursive: true });
    const cold: Run = await workspace.compare('build angular-build-cache', CLEAN);
    assertHas(cold, 'angular-build-cache-ngtsc.mjs', 'defineInjectable');

    assertAlike(await workspace.run(BUILD, CLEAN.env), cold);
    const [{ compiled, reused, stages }] = workspace.reports();
    expect([compiled, stages['bundle'].misses]).toEqual([[], 0]);
    expect(reused).toContain(`${SOURCE}/internal/src/engine/engine.ts`);
  });
}, 600_000);
