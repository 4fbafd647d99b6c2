import { SAMPLE } from './sample';
import { Workspace } from './workspace';

describe('Workspace', () => {
  beforeEach(() => localStorage.clear());
  afterEach(() => jest.restoreAllMocks());

  it('finds its files again after a reload, until the sample is restored', () => {
    const workspace = new Workspace();
    workspace.add('note.ts');
    workspace.edit('note.ts', 'export {};');
    workspace.rename('note.ts', 'memo.ts');
    expect(new Workspace().files()).toEqual([...SAMPLE, { path: 'memo.ts', source: 'export {};' }]);
    workspace.restoreSample();
    expect(new Workspace().files()).toEqual(SAMPLE);
  });

  it.each(['{', '[]', '[null]', '[{"path":"a.ts"}]'])('starts afresh if %s was saved', (text) => {
    jest.spyOn(Storage.prototype, 'getItem').mockReturnValue(text);
    expect(new Workspace().files()).toEqual(SAMPLE);
  });

  it('keeps an edit that the browser will not save, and says so', () => {
    jest.spyOn(Storage.prototype, 'setItem').mockImplementation(() => {
      throw new DOMException('Full', 'QuotaExceededError');
    });
    const workspace = new Workspace();
    workspace.edit('app.html', 'Edited');
    expect([workspace.current().source, workspace.isSaved()]).toEqual(['Edited', false]);
  });

  it('keeps the last file, and has it open', () => {
    const workspace = new Workspace();
    for (const { path } of SAMPLE) workspace.remove(path);
    expect(workspace.files()).toEqual([workspace.current()]);
  });

  it.each([
    ['card', /End the name/],
    ['../card.ts', /plain path/],
    ['/card.ts', /plain path/],
    ['ui\\card.ts', /plain path/],
    ['app.ts', /exists/],
  ])('objects to the name %s', (path, objection) => {
    expect(new Workspace().objectionTo(path)).toMatch(objection);
  });

  it('accepts a name in a folder', () => {
    expect(new Workspace().objectionTo('ui/café.ts')).toBeUndefined();
  });
});
