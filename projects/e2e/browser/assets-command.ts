import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeFiles } from '../../angular-build-cache/testing/disk/scratch';
import { attempt, run } from '../support/run';
import { COMMAND, type HostApp } from './host-app';

export function describeAssetsCommand(app: HostApp): void {
  it('replaces the assets of an earlier run, and leaves other files', async () => {
    const out = join(app.root, 'again');
    writeFiles(out, { 'worker-0123456789abcdef.js': '', 'worker-of-mine.js': '' });
    await run(app.root, [...COMMAND, 'assets', '--out', 'again']);
    const { files } = JSON.parse(readFileSync(join(out, 'manifest.json'), 'utf8'));
    expect(readdirSync(out).sort()).toEqual(
      ['manifest.json', 'worker-of-mine.js', ...Object.values(files)].sort(),
    );
    for (const name of readdirSync(out)) {
      const text = readFileSync(join(out, name), 'utf8');
      expect([app.root, process.cwd()].filter((path) => text.includes(path))).toEqual([]);
    }
  });

  it.each([
    [[], 'name a folder with --out'],
    [['--out', 'refused', '--types', 'not-installed'], 'no typings for "not-installed"'],
  ])('refuses %j', async (flags, message) => {
    const outcome = await attempt(app.root, [...COMMAND, 'assets', ...flags]);
    expect(outcome).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
    expect(existsSync(join(app.root, 'refused'))).toBe(false);
  });
}
