import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import type { Jobs } from './job-server';

function startServer() {
  const args = ['tools/run-with-sources.mjs', join(__dirname, 'job-server.ts')];
  const child = spawn(process.execPath, args, { stdio: ['pipe', 'pipe', 'inherit'] });
  const answers = createInterface(child.stdout)[Symbol.asyncIterator]();
  // If it has crashed, the missing answer says so.
  child.stdin.on('error', () => undefined);
  return { input: child.stdin, answers, ended: once(child, 'close') };
}

let server: ReturnType<typeof startServer> | undefined;
afterAll(async () => {
  server?.input.end();
  await server?.ended;
});

/** Has a job done in a plain Node process, where the compiler is far faster than in jest's sandbox. */
export async function outsideJest<Job extends keyof Jobs>(
  job: Job,
  argument: Parameters<Jobs[Job]>[0],
): Promise<Awaited<ReturnType<Jobs[Job]>>> {
  server ??= startServer();
  server.input.write(`${JSON.stringify([job, argument])}\n`);
  const line = await server.answers.next();
  if (line.done) throw new Error('The process that does the jobs has ended.');
  const { value, error } = JSON.parse(line.value);
  if (error) throw new Error(error);
  return value;
}
