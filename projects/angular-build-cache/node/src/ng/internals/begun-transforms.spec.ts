import { resolve } from 'node:path';
import { BegunTransforms } from './begun-transforms';

const path = resolve('src/app.ts');
const JOB = {
  ...{ path, text: 'code', skipLinker: true, instrumentsForCoverage: false },
  hasSideEffects: async () => false,
};
const RESULT = Buffer.from('optimized');

function begunWith(transformData = async () => RESULT) {
  const begun = new BegunTransforms(transformData);
  begun.begin(path, 'code', false).catch(() => undefined);
  return begun;
}

it('serves the same call, once', async () => {
  const begun = begunWith();
  expect([await begun.take(JOB), await begun.take(JOB)]).toEqual([RESULT, undefined]);
});

it.each([
  { path: resolve('src/other.ts') },
  { text: 'other code' },
  { skipLinker: false },
  { instrumentsForCoverage: true },
  { hasSideEffects: async () => true },
  { hasSideEffects: async () => undefined },
])('serves no call with %p', async (other) =>
  expect(await begunWith().take({ ...JOB, ...other })).toBeUndefined(),
);

it('leaves a failure for the CLI to meet', async () =>
  expect(await begunWith(() => Promise.reject(new Error('no'))).take(JOB)).toBeUndefined());
