import type { BuildResult } from 'angular-build-cache';
import { report } from './report';
import { Terminal } from './terminal';

it('counts the checked modules, and explains those that have a reason of their own', () => {
  const edited = { kind: 'edited', message: '`a.ts` was edited' } as const;
  const result: BuildResult = {
    ok: true,
    outputs: {},
    diagnostics: [],
    compiled: ['a.ts'],
    reused: ['b.ts'],
    reasons: { 'a.ts': edited },
    checked: ['a.ts', 'b.ts'],
    checkReasons: { 'a.ts': edited, 'b.ts': { kind: 'dependency', message: '`A` changed' } },
  };
  const lines: string[] = [];
  const terminal = Object.assign(new Terminal(), { print: (line: string) => lines.push(line) });
  report(terminal, { explain: true, json: false }, { result }, 12);
  expect(lines).toEqual([
    'b.ts: checked because `A` changed',
    'a.ts: `a.ts` was edited',
    '1 compiled, 1 reused, 2 checked in 12 ms',
  ]);
});
