// The API and the command, each in a new process, against `ngc -p`.
/** @import { Comparison, Part, Run } from '../types' */
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { appOf, edited, SHAPES } from '../apps/shapes.mjs';
import { median, projectFolder, writeSources } from '../measure.mjs';
import { newKeys, runCommand, runCommandWith, runNgc, runScript } from '../programs.mjs';
import { speedRow, sizeRow } from '../report.mjs';
import { slowServer } from '../slow-server.mjs';

/**
 * A fast build shows nothing unless it did the work that it should.
 * @type {(compiled: number, start: (n: number) => Promise<Run>) => Promise<number>}
 */
const timeToCompile = (compiled, start) =>
  median(3, async (n) => {
    const run = await start(n);
    assert.match(run.output, new RegExp(`(^|\\s)${compiled} compiled`));
    return run.milliseconds;
  });

/** @type {Part<Comparison>} */
export async function* wholeProcess(shape, components) {
  const app = appOf(shape, components);
  const root = projectFolder(app);
  const ngc = await runNgc(root);
  /** @type {(name: string, milliseconds: number) => Comparison} */
  const row = (name, milliseconds) => speedRow(name, ngc.milliseconds, milliseconds);
  /** @type {(...edit: number[]) => Promise<Run>} */
  const api = (...edit) =>
    runScript('build-once.mjs', [shape, components, root, join(root, '../store'), ...edit]);
  /** @type {(edit?: number) => Promise<Run>} */
  const command = (edit) => {
    if (edit) writeSources(root, edited(shape, app, 'leafBody', edit), app);
    return runCommand(root);
  };

  yield row('API: empty cache', (await api()).milliseconds);
  yield row('API: restart, no change', await timeToCompile(0, () => api()));
  yield row('API: restart, one edit', await timeToCompile(1, (n) => api(n + 1)));

  const cold = await command();
  /** @type {(out: string) => string} */
  const read = (out) => readFileSync(join(root, out, SHAPES[shape].OUTPUT_WITHOUT_SASS), 'utf8');
  assert.equal(read('out'), read('clean'));
  yield row('Command: empty cache', cold.milliseconds);
  const idle = await command();
  yield row('Command: restart, no change', await timeToCompile(0, () => command()));

  const server = await slowServer(50);
  const [writer, reader] = await newKeys();
  await runCommandWith(writer, projectFolder(app), '--remote', server.url, '--remote-write');
  const fresh = await timeToCompile(0, () =>
    runCommandWith(reader, projectFolder(app), '--remote', server.url),
  );
  server.close();
  yield row('Command: fresh checkout, signed store 50 ms away', fresh);
  yield row('Command: restart, one edit', await timeToCompile(1, (n) => command(n + 1)));

  yield sizeRow('Command: peak memory, empty cache', ngc.megabytes, cold.megabytes, 'MB');
  yield sizeRow('Command: peak memory, no change', ngc.megabytes, idle.megabytes, 'MB');
}
