import type { Sources } from '../clean-build';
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
  (text) => text.replace('standalone: false', 'standalone: true'),
];

/** The app with one slip in one of the files that it changes. */
export function damaged(sources: Sources, [which, turn]: Edit): Sources {
  const slip = SLIPS[turn % SLIPS.length];
  const paths = Object.keys(sources).filter((path) => slip(sources[path]) !== sources[path]);
  const { [paths[which % paths.length]]: text, ...rest } = sources;
  const slipped = text === undefined ? undefined : slip(text);
  return slipped === undefined ? rest : { ...rest, [paths[which % paths.length]]: slipped };
}
