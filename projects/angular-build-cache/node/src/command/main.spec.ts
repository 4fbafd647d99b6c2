import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder } from '../../../testing/disk/scratch';
import { command } from '../../../testing/processes/command';
import { BIN, startNode } from '../../../testing/processes/processes';

const COMMANDS = { build: '--watch', stats: '--json', clean: '--cache-dir', assets: '--out' };

it('lists the commands and the exit codes', async () => {
  const { status, stdout } = await command(['--help']);
  expect(status).toBe(0);
  for (const name of Object.keys(COMMANDS)) expect(stdout).toMatch(new RegExp(`^  ${name} `, 'm'));
  expect(stdout).toContain('2: wrong usage');
});

describe.each(Object.entries(COMMANDS))('%s', (name, flag) => {
  it.each(['--help', '-h'])('explains itself on %s', async (help) => {
    const { status, stdout, stderr } = await command([name, help]);
    expect([status, stderr]).toEqual([0, '']);
    expect(stdout).toContain(`Usage: angular-build-cache ${name}`);
    expect(stdout).toContain(flag);
  });

  it('gives the version', async () => {
    expect(await command([name, '--version'])).toEqual({
      status: 0,
      stdout: '1.2.3\n',
      stderr: '',
    });
  });

  it('refuses an unknown flag by name', async () => {
    expect(await command([name, '--frobnicate=1'])).toEqual({
      status: 2,
      stdout: '',
      stderr: 'angular-build-cache: unknown flag --frobnicate. Run with --help for the usage.\n',
    });
  });
});

it.each([
  ['', 'name a command: ng, build, stats, prune, clean, assets, keygen'],
  ['biuld', 'unknown command "biuld"'],
  ['constructor', 'unknown command "constructor"'],
  ['-x', 'unknown flag -x'],
  ['build --toString', 'unknown flag --toString'],
  ['build tsconfig.json', 'unexpected argument "tsconfig.json"'],
  ['build -p', '-p needs a value'],
  ['build -p --watch', '-p needs a value'],
  ['build --cache-dir=', '--cache-dir needs a value'],
  ['build --outDir', "'outDir' expects an argument"],
  ['build --target es1', "Argument for '--target' option must be"],
  ['build --sourceMap maybe', 'unexpected argument "maybe"'],
  ['build --watch --sourceMaps', 'unknown flag --sourceMaps'],
  ['build --showConfig', 'unknown flag --showConfig'],
  ['build --missingTranslation no', '--missingTranslation is "no"'],
  ['build --inline-style-language stylus', '--inline-style-language is "stylus"'],
  ['build --watch=no', '--watch takes no value'],
  ['build --max-cache-bytes 1GB', '--max-cache-bytes is "1GB"'],
  ['build --max-modules 0', '--max-modules is "0"'],
  ['build --remote-write', '--remote-write needs --remote'],
  ['build --remote nowhere', 'nowhere'],
  ['build -p absent.json', 'absent.json. Name a tsconfig'],
  ['build --\x1b[2J', 'unknown flag --\\u001b[2J'],
  ['assets', 'name a folder with --out'],
])('answers %j with one line and exit code 2', async (line, message) => {
  const { status, stdout, stderr } = await command(line.split(' ').filter(Boolean));
  expect([status, stdout]).toEqual([2, '']);
  expect(stderr.split('\n')).toEqual([expect.stringContaining(message), '']);
});

describe('the built bin', () => {
  const cwd = scratchFolder();

  it("gives the package's version", async () => {
    const { version } = JSON.parse(readFileSync(join(BIN, '../../package.json'), 'utf8'));
    const run = await startNode([BIN, '--version'], cwd).ended;
    expect(run).toEqual({ status: 0, stdout: `${version}\n`, stderr: '' });
  });

  it.each([
    ['stdout', '--help', 0],
    ['stderr', '--frobnicate', 2],
  ] as const)('keeps its exit code when nobody reads %s', async (stream, flag, status) => {
    const { child, ended } = startNode([BIN, flag], cwd);
    child[stream].destroy();
    expect(await ended).toEqual({ status, stdout: '', stderr: '' });
  });
});
