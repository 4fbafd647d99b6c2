import { withChanges } from './file-changes';

type Sources = Record<string, string>;

const filesOf = (sources: Sources) =>
  Object.entries(sources).map(([path, source]) => ({ path, source }));

describe('withChanges', () => {
  const from = { 'a.ts': 'old' };

  it.each<[string, Sources, Sources, Sources]>([
    ['edits', { ...from, 'b.ts': '' }, { 'a.ts': 'new' }, { 'a.ts': 'new', 'b.ts': '' }],
    ['renames', from, { 'b.ts': 'old' }, { 'b.ts': 'old' }],
    ['makes no copy of the same edit', { 'a.ts': 'new' }, { 'a.ts': 'new' }, { 'a.ts': 'new' }],
    ['does not remove an edited file', { 'a.ts': 'own' }, {}, { 'a.ts': 'own' }],
    ['brings back a removed file that is edited', {}, { 'a.ts': 'new' }, { 'a.ts': 'new' }],
    [
      'keeps both of two edits',
      { 'a.ts': 'own', 'a-2.ts': '' },
      { 'a.ts': 'new' },
      { 'a.ts': 'own', 'a-2.ts': '', 'a-3.ts': 'new' },
    ],
  ])('%s', (_, own, to, expected) => {
    expect(withChanges(filesOf(own), filesOf(from), filesOf(to))).toEqual(filesOf(expected));
  });
});
