import { dirname } from 'node:path';
import { AngularBuild } from './angular-build';
import { OptimizerThreads } from './optimizer-threads';

type Transformer = new (...args: unknown[]) => {
  transformData(...args: unknown[]): Promise<Uint8Array>;
  close(): Promise<void>;
};

const SMALL = 'export class A { static b = 1; }';
const LARGE = `export const text = '${'x'.repeat(1 << 20)}';`;

/** The CLI's own optimizer, which fails the files that it is busy with when its threads end. */
function optimizer() {
  const build = new AngularBuild(dirname(require.resolve('@angular/build/package.json')));
  const Transformer = build.take<Transformer>(
    'JavaScriptTransformer',
    'tools/esbuild/javascript-transformer',
  );
  const transformer = new Transformer({ advancedOptimizations: true }, 1);
  const end = jest.fn(() => transformer.close());
  const threads = new OptimizerThreads(end);
  const optimize = async (text: string) =>
    Buffer.from(await threads.use(() => transformer.transformData('a.js', text, true))).toString();
  return { optimize, end, close: () => transformer.close() };
}

it('ends the threads at the first pause after a large file, and loses no file to that', async () => {
  const { optimize, end, close } = optimizer();
  try {
    const expected = await optimize(SMALL);
    expect(end).not.toHaveBeenCalled();

    const [large, queued] = await Promise.all([optimize(LARGE), optimize(SMALL)]);
    expect(end).toHaveBeenCalledTimes(1);
    const whileEnding = await optimize(SMALL);
    expect([large === LARGE, queued, whileEnding]).toEqual([true, expected, expected]);
    expect(end).toHaveBeenCalledTimes(1);
  } finally {
    await close();
  }
});

it('hands a failure to the caller, and still sees the pause after it', async () => {
  const { optimize, end, close } = optimizer();
  try {
    const [, broken] = await Promise.allSettled([optimize(LARGE), optimize('export class {{')]);
    expect(broken.status).toBe('rejected');
    expect(end).toHaveBeenCalledTimes(1);
  } finally {
    await close();
  }
});
