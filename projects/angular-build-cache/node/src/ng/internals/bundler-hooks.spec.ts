import { AngularBuild } from './angular-build';
import { keepsPlugins } from './bundler-hooks';

describe('a bundler keeps its plugins for a second run', () => {
  it('in the installed CLI', () => {
    const build = new AngularBuild(
      require.resolve('@angular/build/package.json').replace('/package.json', ''),
    );
    expect(keepsPlugins(build.take('BundlerContext', 'tools/esbuild/bundler-context'), {})).toBe(
      true,
    );
  });

  it.each([
    [{ incremental: false }, false],
    [{ incremental: true }, true],
    [{ incremental: false, alwaysUseContext: true }, true],
    [{ incremental: true, useContext: false }, false],
  ])('in one that can also build at one go, given %j: %s', (fields, expected) => {
    const Context = { toString: () => 'class { run() { return (0, esbuild_1.build)(options); } }' };
    expect(keepsPlugins(Context, fields)).toBe(expected);
  });
});
