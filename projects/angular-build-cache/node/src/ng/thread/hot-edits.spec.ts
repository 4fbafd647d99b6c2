import { join } from 'node:path';
import { scratchFolder, writeFiles } from '../../../../testing/disk/scratch';
import { NodeDisk } from '../../files/node-disk';
import { EditTracker } from './hot-edits';

/** The edits that the build after `changes` is told of, where the CLI reports `reported`. */
function editsAfter(changes: Record<string, string>, reported: string[]) {
  const [root, disk] = [scratchFolder(), new NodeDisk()];
  const at = (name: string) => join(root, name);
  writeFiles(root, { 'app.ts': 'app', 'app.html': 'html', 'app.css': 'css', 'rate.ts': 'rate' });
  const resources = new Map([
    [at('app.ts'), [at('app.html'), at('app.css')]],
    [at('rate.ts'), []],
  ]);
  const tracker = new EditTracker(disk);
  expect(tracker.editsAmong(resources, [])).toBeUndefined();
  tracker.remember(resources);
  writeFiles(root, changes);
  disk.refresh(Infinity);
  const edits = tracker.editsAmong(resources, reported.map(at));
  return edits && [...edits].map(([path, before]) => [path.slice(root.length + 1), before]);
}

it('adds a module that was saved after the edit that began the build, with its former text', () => {
  expect(editsAfter({ 'app.html': 'new', 'rate.ts': 'new' }, ['app.html'])).toEqual([
    ['app.html', undefined],
    ['rate.ts', 'rate'],
  ]);
});

it('leaves a sheet to the build in which the CLI reports it', () => {
  expect(editsAfter({ 'app.css': 'new' }, [])).toEqual([]);
  expect(editsAfter({ 'app.css': 'new' }, ['app.css'])).toEqual([['app.css', undefined]]);
});

it('gives none for more edits than the CLI replaces in a page', () => {
  const many = Array.from({ length: 33 }, (_, index) => `${index}.html`);
  expect(editsAfter({}, many)).toBeUndefined();
});
