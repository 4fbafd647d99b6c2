import { TestBed } from '@angular/core/testing';
import { type BuildResult, ModuleCompilerService } from 'angular-build-cache';
import { Workspace } from '../workspace/workspace';
import { BuildSession } from './build-session';

const resultOf = (ok: boolean): BuildResult => ({
  ok,
  outputs: {},
  diagnostics: [],
  compiled: [],
  reused: [],
  reasons: {},
  checked: [],
  checkReasons: {},
});

describe('BuildSession', () => {
  const good = resultOf(true);
  let build: jest.SpiedFunction<ModuleCompilerService['build']>;
  let session: BuildSession;

  async function type(source: string, pauseMilliseconds: number): Promise<void> {
    TestBed.inject(Workspace).edit('app.html', source);
    TestBed.tick();
    await jest.advanceTimersByTimeAsync(pauseMilliseconds);
  }

  beforeEach(async () => {
    jest.useFakeTimers();
    localStorage.clear();
    build = jest.spyOn(TestBed.inject(ModuleCompilerService), 'build').mockResolvedValue(good);
    session = TestBed.inject(BuildSession);
    TestBed.tick();
    await jest.advanceTimersByTimeAsync(0);
  });
  afterEach(() => jest.useRealTimers());

  it('builds at once at the start, and then once for a burst of keystrokes', async () => {
    expect(build).toHaveBeenCalledTimes(1);
    await type('a', 50);
    await type('ab', 50);
    await type('abc', 1000);
    expect(build).toHaveBeenCalledTimes(2);
    expect(build.mock.lastCall![0]).toContainEqual({ path: 'app.html', source: 'abc' });
  });

  it('aborts a build that an edit has made pointless', async () => {
    build.mockReturnValue(new Promise(() => undefined));
    await type('a', 1000);
    const { signal } = build.mock.lastCall![1]!;
    expect(signal!.aborted).toBe(false);
    await type('ab', 0);
    expect(signal!.aborted).toBe(true);
  });

  it('keeps the last good result through a failed and a rejected build', async () => {
    build.mockResolvedValueOnce(resultOf(false)).mockRejectedValueOnce(new Error('No worker'));
    await type('a', 1000);
    expect(session.isBroken()).toBe(true);
    await type('ab', 1000);
    expect(session.failure()?.message).toBe('No worker');
    expect(session.lastGood()?.result).toBe(good);
  });

  it('keeps the last 20 builds, each with what had changed', async () => {
    for (let turn = 0; turn < 25; turn++) await type(String(turn), 1000);
    expect(session.history()).toHaveLength(20);
    expect(session.history()[0]).toMatchObject({ number: 26, changed: ['app.html'] });
  });
});
