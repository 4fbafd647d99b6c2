import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PLAIN, plainOnDisk } from '../apps/small-app';
import { projectWithPackage } from '../disk/on-disk';
import { writeFiles } from '../disk/scratch';
import { command } from '../processes/command';
import { startNode } from '../processes/processes';
import { STRICT } from '../reference/clean-build';
import { ngc } from '../reference/ngc';

const PAGES = ['README.md', 'docs/services.md', 'docs/node.md', 'docs/sharing.md'];

const examples = PAGES.flatMap((page) =>
  [...readFileSync(page, 'utf8').matchAll(/^ *```(?:ts|typescript)\n(.*?)^ *```/gms)].map(
    ([, source], index) => ({ name: `${page.replace(/\W/g, '-')}-${index + 1}`, source }),
  ),
);
/** The others need an app, a browser or a server. */
const scripts = examples.filter(
  ({ source }) => source.includes('createBuildCache(') && !source.includes('withRemoteStore'),
);

describe('the examples in the docs', () => {
  let compiled: ReturnType<typeof ngc>;
  beforeAll(() => {
    const root = projectWithPackage();
    const compilerOptions = {
      ...STRICT.compilerOptions,
      types: ['node'],
      moduleDetection: 'force',
    };
    writeFiles(root, { 'tsconfig.json': JSON.stringify({ ...STRICT, compilerOptions }) });
    for (const { name, source } of examples) writeFiles(root, { [`${name}.ts`]: source });
    compiled = ngc(root);
  });

  it('compile against the built package, templates included', () => {
    expect(compiled.diagnostics).toEqual([]);
    expect(Object.keys(compiled.outputs)).toHaveLength(examples.length);
  });

  it.each(scripts)(
    'run, and print what their "// >" lines say: $name',
    async ({ name, source }) => {
      const root = projectWithPackage();
      const tsconfig = plainOnDisk()['tsconfig.json'];
      writeFiles(root, { ...PLAIN, 'tsconfig.json': tsconfig, 'tsconfig.app.json': tsconfig });
      writeFiles(root, { 'example.mjs': compiled.outputs[`${name}.js`] });
      const { status, stdout, stderr } = await startNode([join(root, 'example.mjs')], root).ended;
      expect([status, stderr]).toEqual([0, '']);
      const promised = [...source.matchAll(/^\/\/ > (.*\n)/gm)].map(([, line]) => line).join('');
      if (promised) expect(stdout).toBe(promised);
    },
  );
});

it.each(['build', 'stats', 'prune', 'clean', 'assets'])(
  'docs/node.md has each flag of %s',
  async (name) => {
    const flagsIn = (text: string) => text.match(/--\w[\w-]*/g)!;
    const { stdout } = await command([name, '--help']);
    const documented = flagsIn(readFileSync('docs/node.md', 'utf8'));
    expect(flagsIn(stdout).filter((flag) => !documented.includes(flag))).toEqual([]);
  },
);
