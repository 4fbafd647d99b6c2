import { withRemoteStore } from 'angular-build-cache';
import { createHash } from 'node:crypto';
import type { RequestListener } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { PLAIN_TSCONFIG } from '../../../testing/apps/small-app';
import { scratchProject } from '../../../testing/disk/scratch';
import { type Sources, toModules } from '../../../testing/reference/clean-build';
import { serve } from '../../../testing/servers/loopback';
import { createBuildCache, withAngularCompiler } from '../public-api';

type Manner =
  'honours tags' | 'ignores conditions' | 'alters tags' | 'refuses conditions' | 'has no tags';

/** A cache server whose uploads wait for `gate`. */
async function serverThat(manner: Manner) {
  const values = new Map<string, Buffer>();
  const state = { gate: Promise.resolve(), refused: 0 };
  const tagOf = (path: string) =>
    values.has(path) && `"${createHash('sha1').update(values.get(path)!).digest('hex')}"`;
  const listener: RequestListener = async (request, response) => {
    const { url: path = '', method, headers } = request;
    if (method === 'GET') {
      if (!values.has(path)) return response.writeHead(404).end();
      const etag = manner === 'alters tags' ? '"other"' : String(tagOf(path));
      return response
        .writeHead(200, manner === 'has no tags' ? {} : { etag })
        .end(values.get(path));
    }
    const body = await buffer(request);
    await state.gate;
    const [match, noneMatch] = [headers['if-match'], headers['if-none-match']];
    if (manner === 'refuses conditions' && (match || noneMatch))
      return response.writeHead(501).end();
    const isUnmet = match ? match !== tagOf(path) : noneMatch && values.has(path);
    if (isUnmet && ['honours tags', 'alters tags'].includes(manner))
      return (state.refused++, response.writeHead(412).end());
    values.set(path, body);
    return response.writeHead(200).end();
  };
  return Object.assign(state, { url: await serve(listener) });
}

function machine(url: string, write: boolean) {
  const { compiler, destroy } = createBuildCache(
    withAngularCompiler({ root: scratchProject() }),
    withRemoteStore({ url, write }),
  );
  const build = (sources: Sources) =>
    compiler.build(toModules(sources), { tsconfig: PLAIN_TSCONFIG });
  return { build, destroy, buildOnce: (sources: Sources) => build(sources).finally(destroy) };
}

const program = (field: string, title = '') => ({
  'model.ts': `export interface Row { title: string; ${field}?: 1 }`,
  'row.ts': `import type { Row } from './model'; export const row: Row = { title: '${title}' };`,
});

it.each<Manner>([
  'honours tags',
  'ignores conditions',
  'alters tags',
  'refuses conditions',
  'has no tags',
])('loses nothing of writers at the same moment on a server that %s', async (manner) => {
  const server = await serverThat(manner);
  await machine(server.url, true).buildOnce(program('main'));
  const branches = ['a', 'b', 'c', 'd'].map((title) => program('main', title));
  const writers = branches.map(() => machine(server.url, true));
  let open!: () => void;
  server.gate = new Promise((done) => (open = done));
  await Promise.all(writers.map((writer, index) => writer.build(branches[index])));
  open();
  await Promise.all(writers.map((writer) => writer.destroy()));

  const reader = machine(server.url, false);
  for (const branch of branches) expect((await reader.build(branch)).compiled).toEqual([]);
  await reader.destroy();
  expect(server.refused > 0).toBe(['honours tags', 'alters tags'].includes(manner));
});

it('keeps the records of a branch that is still built, however many others come', async () => {
  const { url } = await serverThat('honours tags');
  await machine(url, true).buildOnce(program('main'));
  // Together they are more than a server keeps.
  for (const round of ['a', 'b']) {
    for (let count = 0; count < 13; count++)
      await machine(url, true).buildOnce(program(round + count));
    expect((await machine(url, true).buildOnce(program('main'))).checked).toEqual([]);
  }
});
