import { APP, APP_TSCONFIG, plainOnDisk } from '../../testing/apps/small-app';
import { projectWithPackage } from '../../testing/disk/on-disk';
import { writeFiles } from '../../testing/disk/scratch';
import { BIN, REPORT_COMPILERS, startNode } from '../../testing/processes/processes';
import { toModules } from '../../testing/reference/clean-build';

const COMPILERS = '@angular/compiler @angular/compiler-cli typescript';

it('works as the only import of a script, and loads no compiler for a full hit', async () => {
  const root = projectWithPackage();
  writeFiles(root, {
    'script.mjs': `
      import { createBuildCache, withAngularCompiler, withDiskStore } from 'angular-build-cache/node';
      const { compiler, destroy } = createBuildCache(withAngularCompiler(), withDiskStore());
      const tsconfig = ${JSON.stringify(APP_TSCONFIG)};
      const result = await compiler.build(${JSON.stringify(toModules(APP))}, { tsconfig });
      await Promise.all([destroy(), destroy()]);
      console.log(JSON.stringify(result));
      // Writes that destroy had not waited for would be lost.
      if (process.argv[2] === 'exit') process.exit();`,
  });
  const first = await startNode([...REPORT_COMPILERS, 'script.mjs', 'exit'], root).ended;
  expect(first).toMatchObject({ status: 0, stderr: COMPILERS });
  const { outputs } = JSON.parse(first.stdout);
  expect(outputs['out/view.js']).toContain('ɵɵdefineComponent');

  const second = await startNode([...REPORT_COMPILERS, 'script.mjs'], root).ended;
  expect(second).toMatchObject({ status: 0, stderr: '' });
  expect(JSON.parse(second.stdout)).toMatchObject({ outputs, compiled: [] });
});

it('loads no compiler for a full hit of the command either', async () => {
  const root = projectWithPackage();
  writeFiles(root, plainOnDisk());
  const build = () => startNode([...REPORT_COMPILERS, BIN, 'build'], root).ended;
  expect(await build()).toMatchObject({ status: 0, stderr: COMPILERS });
  expect(await build()).toMatchObject({ status: 0, stderr: '' });

  const withOption = () =>
    startNode([...REPORT_COMPILERS, BIN, 'build', '--pretty', 'false'], root).ended;
  expect(await withOption()).toMatchObject({ status: 0, stderr: 'typescript' });
  expect(await withOption()).toMatchObject({ status: 0, stderr: '' });

  const stats = await startNode([BIN, 'stats', '--json'], root).ended;
  expect(JSON.parse(stats.stdout)).toMatchObject({
    directory: `${root}/.angular/angular-build-cache`,
    modules: 2,
  });
});

it('lets Node end while an entry waits to expire', async () => {
  const root = projectWithPackage();
  writeFiles(root, {
    'script.mjs': `
      import { createBuildCache } from 'angular-build-cache/node';
      const { cache, compiler } = createBuildCache();
      cache.setCache('a', 1, { ttl: 3_600_000 });
      console.log(compiler.compile(['b']).b, cache.size);`,
  });
  const run = await startNode(['script.mjs'], root).ended;
  expect(run).toEqual({ status: 0, stdout: 'compiled: b 2\n', stderr: '' });
});
