import type { App } from './app';
import type { Edit } from './choices';

/** Slips that leave the rest of the app as it is. `undefined` deletes the file. */
const SLIPS: ((text: string) => string | undefined)[] = [
  () => undefined,
  () => '',
  (text) => text.slice(0, text.length / 2),
  (text) => text.replace('export ', ''),
  (text) => text.replace(/export (declare )?class (\w+)[^]*/, 'export interface $2 {}'),
  (text) => text.replace(/@(Component|Directive|NgModule|Injectable|Pipe)\(.*?\)/, ''),
  (text) => text.replace(/: string|= ''/, (found) => (found[0] === ':' ? ': Date' : '= 0')),
  (text) => text.replace(`input('')`, 'input.required<number>()').replace('run()', 'walk()'),
  (text) => text.replace('<p ', '<p [unknown]="1" '),
  (text) => text.replace(/export (?=[*{])/, 'export type '),
  (text) => text.replace(/^import .*\n/, ''),
  (text) => text.replace(/export (declare )?const (\w+)[^]*/, 'export type $2 = 1;'),
  (text) => text.replace('standalone: false', 'standalone: true'),
];

/** The app with one slip in one of the files that it changes. */
export function damaged(app: App, [which, turn]: Edit): App {
  const slip = SLIPS[turn % SLIPS.length];
  const paths = Object.keys(app.sources).filter(
    (path) => slip(app.sources[path]) !== app.sources[path],
  );
  if (paths.length === 0) return app;
  const path = paths[which % paths.length];
  const { [path]: text, ...rest } = app.sources;
  const slipped = slip(text);
  if (slipped !== undefined) return { ...app, sources: { ...rest, [path]: slipped } };
  const files = app.tsconfig.files?.filter((root) => root !== path);
  return { ...app, sources: rest, tsconfig: { ...app.tsconfig, files } };
}
