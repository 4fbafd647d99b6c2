import { CAFE } from '../browser/programs';
import { PlaygroundPage } from '../support/playground-page';
import { withHeading } from './sample';

const SAMPLE_PATHS = Object.keys(CAFE).sort();

export function describeFiles(warmTab: () => PlaygroundPage): void {
  let tab: PlaygroundPage;
  beforeAll(() => (tab = warmTab()));

  it('deletes one file for a double click, and brings it back', async () => {
    await tab.open('app.css');
    await tab.countsAfter(() => tab.button('Delete file').dblclick());
    expect(await tab.paths()).toEqual(SAMPLE_PATHS.filter((path) => path !== 'app.css'));
    await tab.press('Undo');
    expect(await tab.paths()).toEqual(SAMPLE_PATHS);
    expect(await tab.read('app.css')).toContain('max-width: 420px');
  });

  it('undoes the restoring of the sample, and keeps what was written since', async () => {
    await tab.write('app.html', withHeading('Before'));
    await tab.press('Restore sample');
    await tab.write('app.html', withHeading('Since'));
    await tab.press('Undo');
    expect(await tab.read('app.html')).toContain('<h1>Since</h1>');
    expect(await tab.read('app-2.html')).toContain('<h1>Before</h1>');
  });

  it('gives a renamed file its own undo history, not that of its new name', async () => {
    await tab.add('gone.css');
    await tab.write('gone.css', '/* Gone */');
    await tab.press('Delete file');
    await tab.write('app.css', '/* Mine */');
    await tab.rename('app.css', 'gone.css');
    await tab.countsAfter(() => tab.editor.press('ControlOrMeta+z'));
    expect(await tab.read('gone.css')).toContain('max-width: 420px');
  });

  it('renames the input and its uses in a lesson, and nothing else', async () => {
    const badge = (input: string) =>
      CAFE['badge.ts']
        .replaceAll('tone', input)
        .replace('<ng-content />', '<ng-content /> a milestone in tone and variant')
        .replace(/}\n$/, `  // Sets the tone()\n  readonly stone = () => this.${input}();\n}`);
    await tab.write('badge.ts', badge('tone'));
    await tab.press('Rename an input');
    expect(await tab.read('badge.ts')).toBe(badge('variant'));
    await tab.press('Rename an input');
    expect(await tab.read('badge.ts')).toBe(badge('tone'));
  });

  it('puts the focus into the editor after Add file', async () => {
    await tab.button('Output').click();
    await tab.add('note.css');
    await tab.countsAfter(() => tab.page.keyboard.insertText('/* Typed */'));
    expect(await tab.read('note.css')).toBe('/* Typed */');
  });

  it('shows the name of the open file on a phone, and labels that can be read', async () => {
    await tab.page.setViewportSize({ width: 360, height: 800 });
    await tab.press('Change a method body');
    const name = 'price-pipe.ts';
    const nodes = tab.graph.getByRole('button');
    const shown = [
      tab.page.getByRole('heading', { name }),
      tab.button(name),
      ...(await nodes.all()),
    ];
    for (const element of shown) {
      const box = await element.boundingBox();
      expect(box!.x + box!.width).toBeLessThanOrEqual(360);
    }
    const labels = await nodes.evaluateAll((all) =>
      all.map((it) => [getComputedStyle(it).fontSize, it.scrollWidth <= it.clientWidth]),
    );
    expect(labels).toEqual(Array(7).fill(['12px', true]));
    await tab.page.setViewportSize({ width: 1366, height: 800 });
  });

  it('keeps the edits of two tabs, and the open file and the undo over a reload', async () => {
    const other = await PlaygroundPage.open(tab.page.context(), tab.page.url());
    await other.add('theirs.css');
    await tab.page.bringToFront();
    await tab.button('theirs.css').waitFor();
    await tab.add('ours.css');
    await other.page.bringToFront();
    await other.button('ours.css').waitFor();
    await other.write('theirs.css', '/* Theirs */');

    await other.open('cart.ts');
    await other.press('Restore sample');
    await other.reload();
    expect(await other.page.locator('[aria-current=true]').innerText()).toBe('cart.ts');
    await other.press('Undo');
    expect(await other.paths()).toEqual([...SAMPLE_PATHS, 'ours.css', 'theirs.css'].sort());
    await other.page.close();
    await tab.button('theirs.css').waitFor();
    expect(await tab.read('theirs.css')).toBe('/* Theirs */');
  });
}
