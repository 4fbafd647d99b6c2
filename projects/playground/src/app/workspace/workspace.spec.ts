import { TestBed } from '@angular/core/testing';
import { SAMPLE } from './sample';
import { Workspace } from './workspace';

const newTab = () => TestBed.runInInjectionContext(() => new Workspace());
const filesOf = (tab: Workspace) => tab.files().map(({ path, source }) => ({ path, source }));

describe('Workspace', () => {
  beforeEach(() => [localStorage, sessionStorage].forEach((area) => area.clear()));
  afterEach(() => jest.restoreAllMocks());

  it('finds its files again after a reload, until the sample is restored', () => {
    const workspace = newTab();
    workspace.add('note.ts');
    workspace.edit('note.ts', 'export {};');
    workspace.rename('note.ts', 'memo.ts');
    expect(filesOf(newTab())).toEqual([...SAMPLE, { path: 'memo.ts', source: 'export {};' }]);
    workspace.restoreSample();
    expect(filesOf(newTab())).toEqual(SAMPLE);
  });

  it('opens the files that version 0.1.0 saved', () => {
    localStorage.setItem('angular-build-cache playground', '[{"path":"a.ts","source":"1;"}]');
    expect(newTab().current()).toMatchObject({ path: 'a.ts', source: '1;' });
  });

  it('loses no edit of a tab that it has not heard from', () => {
    const [one, other] = [newTab(), newTab()];
    one.edit('app.css', 'One');
    one.edit('app.html', 'One');
    other.edit('app.html', 'Other');
    const saved = newTab();
    const sources = ['app.css', 'app.html', 'app-2.html'].map((path) => saved.find(path)?.source);
    expect(sources).toEqual(['One', 'Other', 'One']);
  });

  it.each(['{', '[]', '[null]', '[{"path":"a.ts"}]'])('starts afresh if %s was saved', (text) => {
    jest.spyOn(Storage.prototype, 'getItem').mockReturnValue(text);
    expect(filesOf(newTab())).toEqual(SAMPLE);
  });

  it('keeps an edit that the browser will not save, and says so', () => {
    jest.spyOn(Storage.prototype, 'setItem').mockImplementation(() => {
      throw new DOMException('Full', 'QuotaExceededError');
    });
    const workspace = newTab();
    workspace.edit('app.html', 'Edited');
    expect([workspace.current().source, workspace.isSaved()]).toEqual(['Edited', false]);
  });

  it('keeps the last file, and has it open', () => {
    const workspace = newTab();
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
    expect(newTab().objectionTo(path)).toMatch(objection);
  });

  it('accepts a name in a folder', () => {
    expect(newTab().objectionTo('ui/café.ts')).toBeUndefined();
  });
});
