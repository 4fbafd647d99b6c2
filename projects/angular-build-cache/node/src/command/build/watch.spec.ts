import { mkdirSync, renameSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { APP_TSCONFIG, appOnDisk } from '../../../../testing/apps/small-app';
import { filesUnder } from '../../../../testing/disk/on-disk';
import { scratchProjectWith, writeFiles } from '../../../../testing/disk/scratch';
import { cacheOf } from '../../../../testing/processes/command';
import { BIN, startNode } from '../../../../testing/processes/processes';
import { component } from '../../../../testing/stories/sources';

/** Longer than several of the watcher's pauses, for showing that nothing happens. */
const QUIET_MILLISECONDS = 600;

function startWatching(files: Record<string, string>, ...flags: string[]) {
  const root = scratchProjectWith(files);
  const watcher = startNode([BIN, 'build', '-w', '--cache-dir', cacheOf(root), ...flags], root);
  const take = () => {
    const text = watcher.printed.stderr + watcher.printed.stdout;
    Object.assign(watcher.printed, { stdout: '', stderr: '' });
    return text;
  };
  return {
    ...watcher,
    root,
    take,
    /** By renaming, so that no build sees half a file. */
    save(path: string, text: string) {
      writeFiles(root, { '../draft': text });
      mkdirSync(dirname(join(root, path)), { recursive: true });
      renameSync(join(root, '../draft'), join(root, path));
    },
    async until(expected: RegExp) {
      let text = take();
      for (let tries = 0; tries < 3000 && !expected.test(text); tries++) {
        await sleep(20);
        text += take();
      }
      expect(text).toMatch(expected);
    },
  };
}

it('goes on after failures, and sees templates, styles, files and the tsconfig', async () => {
  const flags = ['--explain', '--max-modules', '1000'];
  const files = { ...appOnDisk(), 'badge.html': '{{ nope }}' };
  const { root, save, until, take, child, ended } = startWatching(files, ...flags);
  await until(/Build failed with 1 error/);
  save('badge.html', '<b>Mended</b>');
  await until(/2 compiled/);
  expect(filesUnder(root)['out/badge.js']).toContain('Mended');

  rmSync(join(root, 'out'), { recursive: true });
  await until(/0 compiled, 2 reused/);
  expect(filesUnder(root)['out/badge.js']).toContain('Mended');

  save('new/card.ts', component('Card', `template: '', styleUrl: './card.css'`));
  await until(/(?=.*NG2008).*Build failed/s);
  save('new/card.css', 'p { color: red }');
  await until(/new\/card\.ts: it is new.*\n1 compiled/);
  save('new/card.css', 'p { color: tan }');
  await until(/`new\/card\.css` was edited\n1 compiled/);
  rmSync(join(root, 'new/card.ts'));
  await until(/0 compiled, 2 reused/);
  expect(Object.keys(filesUnder(root)).sort()).toEqual(['out/badge.js', 'out/view.js']);

  save('tsconfig.json', '{');
  await until(/cannot use .*tsconfig\.json.*again/s);
  const tooMany = Array.from({ length: 1001 }, (_, index) => `${index}.ts`);
  save('tsconfig.json', JSON.stringify({ files: tooMany }));
  await until(/more than 1,000 modules/);
  // No edit can mend that, so it is not said again.
  save('badge.html', '<b>Meanwhile</b>');
  await sleep(QUIET_MILLISECONDS);
  expect(take()).toBe('');

  const compilerOptions = { ...APP_TSCONFIG.compilerOptions, sourceMap: true };
  save('tsconfig.json', JSON.stringify({ ...APP_TSCONFIG, compilerOptions }));
  await until(/2 compiled.*\n/);
  expect(filesUnder(root)['out/badge.js.map']).toBeDefined();
  expect(filesUnder(root)['out/badge.js']).toContain('Meanwhile');

  await sleep(QUIET_MILLISECONDS);
  expect(take()).toBe('');
  child.kill('SIGINT');
  expect((await ended).status).toBe(0);
});
