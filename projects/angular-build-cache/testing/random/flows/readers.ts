import { file } from '../../stories/sources';
import type { Knobs } from './piece';

/** The end of a flow: a module whose declaration file or errors show the type of `input`. */
type Reader = (input: string, knobs: Knobs) => string;

const accepted = ({ turn }: Knobs) =>
  turn('{}', 'number | boolean | object', 'string | number | object');

export const READERS: Record<string, Reader> = {
  declaration: (input, knobs) =>
    `export const seen = ${input};\nexport const held: ${accepted(knobs)} = seen;`,
  widened: (input, knobs) =>
    `export class Seen { x = ${input}; run(): ${accepted(knobs)} { return this.x; } }`,
  body: (input, knobs) => `export function run(): ${accepted(knobs)} { return ${input}; }`,
  // The warning about `??` goes when the type may be null, and fails no build.
  template: (input, knobs) =>
    file(`@Directive({ selector: '[take]' }) export class Take { @Input() take: ${accepted(knobs)} | null = 1; }
@Component({ imports: [Take], template: '<p [take]="x">{{ x ?? 1 }}</p>' })
export class View { x = ${input}; }`),
};
