import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, relative, resolve } from 'node:path';
import type { BuildResult } from 'angular-build-cache';
import { ENVIRONMENT } from '../support/run';

export type Files = Record<string, string>;
interface Report extends Omit<BuildResult, 'outputs'> {
  project: string;
  configuration: string;
  stages: Record<string, { ms: number; hits: number; misses: number }>;
}
type Env = Record<string, string>;

/** Installed, or else as this repository builds it. */
export const LIBRARY = ['node_modules', 'dist']
  .map((folder) => resolve(folder, 'angular-build-cache'))
  .find((path) => fs.existsSync(path))!;
export const COMMAND = join(LIBRARY, 'bin/angular-build-cache.mjs');
export const PLAIN = [resolve('node_modules/@angular/cli/bin/ng.js')];
export const CACHED = [COMMAND, 'ng'];

const OURS = /^angular-build-cache: /;
const TIMED = / seconds\]|Build at|Start at|Duration /;
/** A server or a watcher never ends by itself, so waiting for its words needs a limit. */
export const TIMEOUT_MILLISECONDS = 60_000;
/** The CLI's watcher takes a moment to look at a file that is new to it. */
export const SETTLING_MILLISECONDS = 1500;

export interface Run {
  status: number | string;
  /** The CLI's lines that have no time in them, sorted. */
  messages: string[];
  /** The library's lines, without their prefix. */
  lines: string[];
  output: Files;
}

export async function inWorkspace(files: Files, use: (workspace: Workspace) => Promise<void>) {
  const top = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), 'build-cache-ng-')));
  fs.symlinkSync(resolve('node_modules'), join(top, 'node_modules'), 'junction');
  const workspace = new Workspace(join(top, 'shop'));
  try {
    workspace.write(files);
    await use(workspace);
  } finally {
    await workspace.stopAll();
    fs.rmSync(top, { recursive: true, force: true });
  }
}

/** An Angular workspace on disk, with the packages of the current folder. */
export class Workspace {
  private readonly started: { stop(): Promise<unknown> }[] = [];
  private readonly reportFile: string;

  constructor(readonly root: string) {
    this.reportFile = join(root, '../report.jsonl');
  }

  write(files: Files): void {
    for (const [path, text] of Object.entries(files)) {
      fs.mkdirSync(dirname(join(this.root, path)), { recursive: true });
      fs.writeFileSync(join(this.root, path), text);
    }
  }

  edit(path: string, from: string, to: string): void {
    const text = fs.readFileSync(join(this.root, path), 'utf8');
    assert.ok(text.includes(from), `${path} lacks ${from}`);
    this.write({ [path]: text.replace(from, to) });
  }

  remove(path: string): void {
    fs.rmSync(join(this.root, path), { recursive: true, force: true });
  }

  /** One for each build of the last process. */
  reports(): Report[] {
    const text = fs.existsSync(this.reportFile) ? fs.readFileSync(this.reportFile, 'utf8') : '';
    return text.split('\n').flatMap((line) => (line ? JSON.parse(line) : []));
  }

  /** What the last compilation compiled. */
  compiled(): string[] | undefined {
    return this.reports().at(-1)?.compiled.sort();
  }

  start(args: string[], env: Env = {}) {
    fs.rmSync(this.reportFile, { force: true });
    const child = spawn(process.execPath, args, {
      cwd: this.root,
      env: { ...ENVIRONMENT, CI: '', ANGULAR_BUILD_CACHE_REPORT: this.reportFile, ...env },
      stdio: ['ignore', 'pipe', 'pipe'],
    });
    const said = { stdout: '', stderr: '' };
    for (const name of ['stdout', 'stderr'] as const)
      child[name].setEncoding('utf8').on('data', (text) => (said[name] += text));
    const ended = once(child, 'close').then(([code, signal]) => code ?? signal);
    const running = {
      ended,
      said: () => `${said.stdout}\n${said.stderr}`,
      stop: (signal?: NodeJS.Signals) => (child.kill(signal), ended),
      /** Resolves when it next prints a match. */
      prints: (pattern: RegExp) =>
        new Promise<void>((done, fail) => {
          let text = '';
          for (const stream of [child.stdout, child.stderr])
            stream.on('data', (more) => pattern.test((text += more)) && done());
          const giveUp = () => fail(new Error(`It did not print ${pattern}:\n${text}`));
          void ended.then(giveUp);
          setTimeout(giveUp, TIMEOUT_MILLISECONDS).unref();
        }),
    };
    this.started.push(running);
    return running;
  }

  async run(args: string[], env?: Env): Promise<Run> {
    this.remove('dist');
    const { ended, said } = this.start(args, env);
    const status = await ended;
    const all = said().split('\n').filter(Boolean);
    return {
      status,
      messages: all
        .filter((line) => !OURS.test(line) && !TIMED.test(line))
        .map((line) => line.replace(/ # time=.*/, ''))
        .sort(),
      lines: all.filter((line) => OURS.test(line)).map((line) => line.replace(OURS, '')),
      output: this.output(),
    };
  }

  /** Runs `ng` plain and then cached, and compares exit code, messages and output. */
  async compare(args: string, { status = 0, env = {}, isCached = true } = {}): Promise<Run> {
    const plain = await this.run([...PLAIN, ...args.split(' ')], env);
    assert.equal(plain.status, status, plain.messages.join('\n'));
    const cached = await this.run([...CACHED, ...args.split(' ')], env);
    assertAlike(cached, plain);
    const isLeftToCli = cached.lines.some((line) => line.startsWith('not cached'));
    assert.equal(!isLeftToCli && this.reports().length > 0, isCached, cached.lines.join('\n'));
    return cached;
  }

  async stopAll(): Promise<void> {
    await Promise.all(this.started.map((it) => it.stop()));
  }

  output(): Files {
    const folder = join(this.root, 'dist');
    if (!fs.existsSync(folder)) return {};
    const paths = fs
      .readdirSync(folder, { recursive: true, withFileTypes: true })
      .filter((entry) => entry.isFile())
      .map((entry) => join(entry.parentPath, entry.name));
    return Object.fromEntries(
      paths.map((it) => [relative(folder, it), fs.readFileSync(it, 'latin1')]),
    );
  }
}

/** Gives the workspace a copy of `@angular/build` of its own. */
export function copyBuilder(workspace: Workspace): string {
  const path = 'node_modules/@angular/build';
  fs.cpSync(resolve(path), join(workspace.root, path), { recursive: true });
  return path;
}

export function assertAlike(cached: Run, plain: Run): void {
  assert.deepEqual(cached.messages, plain.messages);
  assert.equal(cached.status, plain.status);
  const paths = Object.keys({ ...cached.output, ...plain.output });
  assert.deepEqual(
    paths.filter((path) => cached.output[path] !== plain.output[path]),
    [],
  );
}

/** A comparison shows nothing about a feature that left no trace. */
export function assertHas({ output }: Pick<Run, 'output'>, ...texts: string[]): void {
  const all = Object.entries(output).flat().join('\n');
  assert.deepEqual(
    texts.filter((text) => !all.includes(text)),
    [],
  );
}
